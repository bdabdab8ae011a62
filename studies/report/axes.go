package report

import (
	"cmp"
	"image/color"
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
		c.X.Min, c.X.Max = p.FloatRange(s.Region(), kind.Values{})
		c.X.Tick.Marker = ownTicks(p, c.X.Min, c.X.Max)
		if p.IsLog() {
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
		word = shortened(word, c.X.Tick.Label, min(vg.Length(lines)*column, room/2))
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: strings.Repeat("\n", i%lines) + word})
	}
	c.X.Min, c.X.Max, c.X.Tick.Marker = -0.5, float64(len(ticks))-0.5, ticks
}

// ownTicks labels as few values of a declared number as fit a panel.
func ownTicks(p kind.Parameter, low, high float64) plot.ConstantTicks {
	const most = 4
	candidates := roundTicks(low, high)
	if p.IsLog() {
		candidates = logTicks(low, high)
	}
	var values []float64
	for _, tick := range candidates {
		if x := tick.Value; !tick.IsMinor() && low <= x && x <= high && (!p.IsWhole() || x == math.Trunc(x)) {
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

// setWeightAxis returns the place of each W. The paper's W crowd near 1, so they stand evenly spaced, as in its tables.
func (c *chart) setWeightAxis(weights []solver.Decimal) func(solver.Decimal) float64 {
	const mostLabels = 11
	var ticks plot.ConstantTicks
	for i, w := range weights {
		ticks = append(ticks, plot.Tick{Value: float64(i)})
		if i%((len(weights)+mostLabels-1)/mostLabels) == 0 {
			ticks[i].Label = w.String()
		}
	}
	margin := min(0.3, 0.05*float64(len(weights)))
	c.X.Min, c.X.Max, c.X.Tick.Marker = -margin, float64(len(weights)-1)+margin, ticks
	return func(w solver.Decimal) float64 {
		place, _ := slices.BinarySearch(weights, w)
		return float64(place)
	}
}

// setWorkAxis gives the y axis a margin and a log scale, unless it reaches 0.
func (c *chart) setWorkAxis() {
	if c.Y.Min <= 0 {
		return
	}
	margin := max(math.Pow(c.Y.Max/c.Y.Min, 0.06), 1.02)
	c.Y.Min, c.Y.Max = c.Y.Min/margin, c.Y.Max*margin
	c.Y.Scale, c.Y.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
}

// gridLines draws a faint line at each tick of the y axis.
type gridLines struct{}

func (gridLines) Plot(canvas draw.Canvas, axes *plot.Plot) {
	_, toY := axes.Transforms(&canvas)
	faint := draw.LineStyle{Color: color.Gray{Y: 0xe4}, Width: 0.4}
	for _, tick := range axes.Y.Tick.Marker.Ticks(axes.Y.Min, axes.Y.Max) {
		if y := toY(tick.Value); canvas.ContainsY(y) {
			canvas.StrokeLine2(faint, canvas.Min.X, y, canvas.Max.X, y)
		}
	}
}

// roundTicks labels up to six multiples of a step that is 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) []plot.Tick { return roundTicksUpTo(6, low, high) }

func roundTicksUpTo(most, low, high float64) []plot.Tick {
	if span := high - low; span <= 0 || !isFinite(span) {
		return ticksAt([]float64{low}, compact)
	}
	const slack = 1e-9
	power := math.Pow10(int(math.Floor(math.Log10((high - low) / most))))
	var values []float64
	for _, digit := range []float64{1, 2, 5, 10, 20} {
		step := digit * power
		first, last := math.Ceil(low/step-slack), math.Floor(high/step+slack)
		if last-first < most {
			for i := range int(last-first) + 1 {
				values = append(values, min(max((first+float64(i))*step, low), high))
			}
			break
		}
	}
	return ticksAt(values, compact)
}

// logTicks labels 1, 2 and 5 times the powers of ten, or fewer or more as the span needs.
func logTicks(low, high float64) []plot.Tick {
	if high/low < 6 {
		return roundTicks(low, high)
	}
	var values []float64
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for _, digit := range []float64{1, 2, 5} {
			if x := digit * math.Pow10(exponent); (digit == 1 || high/low < 300) && low <= x && x <= high {
				values = append(values, x)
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
	return strconv.FormatFloat(x, 'g', 6, 64) + suffix
}

// policyLines marks the fixed policies with dotted lines, named above the plot.
type policyLines struct {
	w     solver.Decimal
	style text.Style
}

// A name stands on a short stroke that leads to its line.
const leaderHeight, nameHeight = 5, 9

func (policyLines) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	return []plot.GlyphBox{{X: 0.5, Y: 1, Rectangle: vg.Rectangle{Max: vg.Point{X: 1, Y: leaderHeight + nameHeight}}}}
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
	p.style.Color, p.style.YAlign, p.style.Font.Size = color.Gray{Y: 0x55}, draw.YBottom, 7
	const gap, overhang = 6, 4
	free, room := vg.Length(0), canvas.Max.X+overhang+gap
	for _, policy := range policies {
		room -= p.style.Width(policy.name) + gap
	}
	var lines, leaders [][]vg.Point
	for _, policy := range policies {
		x, width := toX(policy.lambda.Float()), p.style.Width(policy.name)
		// Names that would collide keep their order and move right, as far as those after them leave room.
		left := min(max(x-width/2, cmp.Or(free, x-width)), room)
		top := canvas.Max.Y
		lines = append(lines, []vg.Point{{X: x, Y: canvas.Min.Y}, {X: x, Y: top}})
		leaders = append(leaders, []vg.Point{{X: x, Y: top}, {X: left + width/2, Y: top + leaderHeight}})
		canvas.FillText(p.style, vg.Point{X: left, Y: top + leaderHeight}, policy.name)
		free, room = left+width+gap, room+width+gap
	}
	canvas.StrokeLines(draw.LineStyle{Color: grey, Width: 0.5, Dashes: dotted}, lines...)
	canvas.StrokeLines(draw.LineStyle{Color: grey, Width: 0.5}, leaders...)
}
