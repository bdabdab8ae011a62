package report

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
)

// place returns where a trial stands on p's axis. The trials of a category are
// spread over its column, by the golden ratio, so that they do not hide each other.
func place(p kind.Parameter, t studies.Trial) float64 {
	if p.Choices == nil {
		return p.Number(t.Values())
	}
	_, offset := math.Modf(0.5 + float64(t.Number)*math.Phi)
	return p.Number(t.Values()) + 0.6*(offset-0.5)
}

// setParameterAxis makes the x axis span all that the study permits for p.
func (c *chart) setParameterAxis(s *studies.Study, p kind.Parameter) {
	switch {
	case p.IsLambda():
		c.X.Min, c.X.Max = 0, s.W.Float()
	case p.Choices != nil:
		var ticks plot.ConstantTicks
		for i, word := range p.Choices {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: word})
		}
		c.X.Min, c.X.Max, c.X.Tick.Marker = -0.5, float64(len(ticks))-0.5, ticks
	default:
		if c.X.Min, c.X.Max = permitted(s, p); c.X.Min == c.X.Max {
			only := c.X.Min
			c.X.Min, c.X.Max, c.X.Tick.Marker = only-1, only+1, ticksAt([]float64{only}, compact)
			c.X.Label.Text += " (its only value)"
		}
	}
}

// permitted returns the lowest and highest value of a number, whatever the others
// are. Both lie at corners of the sampler's cube.
func permitted(s *studies.Study, p kind.Parameter) (low, high float64) {
	cube, parameters := kind.Cube{Kind: s.Kind(), Region: s.Region()}, s.Kind().Parameters()
	var values []float64
	for corner := range 1 << len(parameters) {
		point := make([]float64, len(parameters))
		for i := range point {
			if parameters[i].Choices == nil {
				point[i] = float64(corner >> i & 1)
			}
		}
		values = append(values, p.Number(cube.Values(point)))
	}
	return slices.Min(values), slices.Max(values)
}

func ticksAt(values []float64, label func(float64) string) plot.ConstantTicks {
	ticks := make(plot.ConstantTicks, len(values))
	for i, value := range values {
		ticks[i] = plot.Tick{Value: value, Label: label(value)}
	}
	return ticks
}

// logTicks labels 1, 2 and 5 times the powers of ten, or fewer or more as the span needs.
func logTicks(low, high float64) []plot.Tick {
	var values []float64
	if high/low < 6 {
		for _, tick := range (plot.DefaultTicks{}).Ticks(low, high) {
			if !tick.IsMinor() && tick.Value > 0 {
				values = append(values, tick.Value)
			}
		}
		return ticksAt(values, compact)
	}
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for _, digit := range []float64{1, 2, 5} {
			if digit == 1 || high/low < 500 {
				values = append(values, digit*math.Pow10(exponent))
			}
		}
	}
	return ticksAt(values, compact)
}

func compact(x float64) string {
	suffix := ""
	for _, next := range []string{"K", "M", "G"} {
		if x >= 1000 {
			x, suffix = x/1000, next
		}
	}
	return strconv.FormatFloat(x, 'g', 5, 64) + suffix
}
