package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lambdatune/lambdatune/solver"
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
		c.setWordAxis(p.Choices)
	case p.IsOwn():
		c.X.Min, c.X.Max = p.Bounds(s.Region(), kind.Values{})
		c.X.Tick.Marker = ownTicks(p, c.X.Min, c.X.Max)
		if p.Log() {
			c.X.Scale = plot.LogScale{}
		}
	default:
		c.X.Min, c.X.Max = permitted(s, p)
		if c.X.Min == c.X.Max {
			only := c.X.Min
			c.X.Min, c.X.Max, c.X.Tick.Marker = only-1, only+1, ticksAt([]float64{only}, compact)
			c.X.Label.Text += " (its only value)"
		}
	}
}

// setWordAxis gives each word a column. Words that would collide in a panel take turns on
// up to three lines, and lose their middle if that is not enough.
func (c *chart) setWordAxis(words []string) {
	const mostLines, room = 3, 0.7 * panelWidth
	column, lines := room/vg.Length(len(words)), 1
	isTooWide := func(word string) bool { return c.X.Tick.Label.Width(word) > min(vg.Length(lines)*column, room/2) }
	for lines < mostLines && slices.ContainsFunc(words, isTooWide) {
		lines++
	}
	var ticks plot.ConstantTicks
	for i, word := range words {
		letters := []rune(word)
		for end := len(letters)/2 - 1; end > 0 && isTooWide(word); end-- {
			word = string(letters[:end]) + "…" + string(letters[len(letters)-end:])
		}
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: strings.Repeat("\n", i%lines) + word})
	}
	c.X.Min, c.X.Max, c.X.Tick.Marker = -0.5, float64(len(ticks))-0.5, ticks
}

// ownTicks labels as few values of a declared number as fit a panel.
func ownTicks(p kind.Parameter, low, high float64) plot.ConstantTicks {
	const most = 4
	candidates := plot.DefaultTicks{}.Ticks(low, high)
	if p.Log() {
		candidates = logTicks(low, high)
	}
	var values []float64
	for _, tick := range candidates {
		if x := tick.Value; !tick.IsMinor() && low <= x && x <= high && (!p.Whole() || x == math.Trunc(x)) {
			values = append(values, x)
		}
	}
	if len(values) < 2 {
		values = []float64{low, high}
	}
	var few []float64
	for some := range slices.Chunk(values, (len(values)+most-1)/most) {
		few = append(few, some[0])
	}
	return ticksAt(few, compact)
}

// permitted returns the lowest and highest value of a number of ours, whatever the others
// are. Both lie at corners of the sampler's cube.
func permitted(s *studies.Study, p kind.Parameter) (low, high float64) {
	cube := kind.Cube{Kind: s.Cell.Kind(), Region: s.Region()}
	parameters := cube.Kind.Parameters()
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

// policyLines marks the fixed policies with dotted lines, named along the top.
type policyLines struct {
	w     solver.Decimal
	style text.Style
}

func (p policyLines) Plot(canvas draw.Canvas, axes *plot.Plot) {
	type policy struct {
		lambda solver.Decimal
		name   string
	}
	var policies []policy
	for _, rule := range studies.FixedPolicies() {
		lambda, _ := rule.At(p.w) // a study's W is in range
		policies = append(policies, policy{lambda, policyName(rule)})
	}
	policies = slices.CompactFunc(policies, func(a, b policy) bool { return a.lambda == b.lambda })
	if p.w == solver.One {
		policies[1].name = "1"
	}
	toX, _ := axes.Transforms(&canvas)
	p.style.Color, p.style.YAlign = grey, draw.YTop
	const gap, overhang = 3, 6
	free, room := vg.Length(0), canvas.Max.X+overhang+gap
	for _, policy := range policies {
		room -= p.style.Width(policy.name) + gap
	}
	for _, policy := range policies {
		x, width := toX(policy.lambda.Float()), p.style.Width(policy.name)
		dotted := draw.LineStyle{Color: grey, Width: 0.5, Dashes: []vg.Length{1, 2}}
		canvas.StrokeLine2(dotted, x, canvas.Min.Y, x, canvas.Max.Y-10)
		// Names that would collide keep their order and move right, as far as those after them leave room.
		left := min(max(x-width/2, cmp.Or(free, x-width)), room)
		canvas.FillText(p.style, vg.Point{X: left, Y: canvas.Max.Y}, policy.name)
		free, room = left+width+gap, room+width+gap
	}
}
