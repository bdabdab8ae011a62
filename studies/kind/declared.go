package kind

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lambdatune/lambdatune/solver"
)

// Declared lists an outside solver's own parameters. The zero Declared has none, and
// equal lists compare equal.
type Declared struct {
	// list is like "tie=low,high width=1..1000:log", sorted by name.
	list string
}

// Declare reads parameters, each written NAME=RANGE. A range is a list of words like
// low,high, or two ends like 0.1..0.9 or 1..1000:log. Whole ends mean whole numbers.
// The default is the first word, or the middle of the range on its scale.
func Declare(parameters ...string) (Declared, error) {
	var columns []string
	for _, text := range parameters {
		p, err := parseParameter(text)
		if err != nil {
			return Declared{}, fmt.Errorf("the parameter %q: %w", text, err)
		}
		if slices.Contains(columns, columnOf(p.Name)) {
			return Declared{}, fmt.Errorf("the parameter %s is declared twice; keep one", p.Name)
		}
		columns = append(columns, columnOf(p.Name))
	}
	name := func(text string) string { return text[:strings.IndexByte(text, '=')] }
	byName := func(a, b string) int { return cmp.Compare(name(a), name(b)) }
	return Declared{strings.Join(slices.SortedFunc(slices.Values(parameters), byName), " ")}, nil
}

// String returns the declarations, with a space between them.
func (d Declared) String() string { return d.list }

// Words returns the declarations, as Declare takes them.
func (d Declared) Words() []string { return strings.Fields(d.list) }

var (
	parameterName  = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]*$`)
	looksLikeRange = regexp.MustCompile(`^[-+]?[\d.][\d.eE+-]*\.\.[-+]?\.?\d`)
)

// reserved are the columns and flags that a parameter's own would collide with. A test
// of the command holds this list to all that it writes.
var reserved = strings.Fields(`
	algorithm allowed bound budget cap cause confirm_budget contender cost cost_ratio domain expansions finalists
	fingerprint flags fresh_fingerprint fresh_instances fresh_set generated heuristic incomplete instance instances
	interpolated known label left_out method note number objective optimum parameter parameters partial_mean path
	per_direction policy position program protocol ratio ratio_high ratio_low reference runner runner_cap sampler
	seconds seed size solved source spent stage start state status test_fingerprint test_set timings trials
	trials_wanted tuning_set value verdict w weight within`)

// columnOf spells a name as the reader of tables does.
func columnOf(name string) string { return strings.ReplaceAll(strings.ToLower(name), "-", "_") }

func isReserved(name string) bool {
	column := columnOf(name)
	ours := func(prefix string) bool { return strings.HasPrefix(column, prefix) }
	return slices.Contains(reserved, column) || slices.Contains(FurtherColumns(All()...), column) ||
		slices.ContainsFunc([]string{"lambda", "mean_", "median_", "p95_", "max_cost_ratio"}, ours)
}

func isWord(text string) bool {
	isUnfit := func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsPrint(r) }
	return text != "" && utf8.ValidString(text) && !strings.ContainsFunc(text, isUnfit)
}

func parseParameter(text string) (Parameter, error) {
	name, values, _ := strings.Cut(text, "=")
	p := Parameter{Name: name, Symbol: name, isOwn: true, unblended: true}
	switch {
	case !isWord(values):
		return p, errors.New("write NAME=RANGE with no spaces, like tie=low,high or width=1..1000")
	case !parameterName.MatchString(name):
		return p, errors.New("a name starts with a letter, and has letters, digits, - and _ alone")
	case isReserved(name):
		return p, fmt.Errorf("lambdatune has a column or flag named like %s; choose another name", name)
	case !strings.Contains(values, ","):
		numbers, err := parseInterval(values)
		p.interval, p.Overhang = &numbers, overhang
		return p, err
	}
	p.Choices = strings.Split(values, ",")
	for i, word := range p.Choices {
		if word == "" || p.choice(word) != i {
			return p, errors.New("a word is empty or given twice; list different words, like low,high")
		}
		if looksLikeRange.MatchString(word) {
			return p, errors.New("a list of words has a range in it; give words alone, or one range")
		}
	}
	p.get = func(v Values) solver.Decimal { return solver.Decimal(max(p.choice(v.Own.Get(name)), 0)) }
	p.set = func(v *Values, index solver.Decimal) { v.Own = v.Own.with(name, p.Choices[index]) }
	p.usual = always(0)
	return p, nil
}

// interval is the range of a declared number.
type interval struct {
	low, high  float64
	whole, log bool
}

func parseInterval(text string) (r interval, err error) {
	text, r.log = strings.CutSuffix(text, ":log")
	low, high, _ := strings.Cut(text, "..")
	r.low, err = parseNumber(low)
	if err == nil {
		r.high, err = parseNumber(high)
	}
	r.whole = !strings.ContainsAny(low+high, ".eE")
	switch {
	case err != nil || strings.Contains(text, "..."):
		return r, errors.New("give two numbers within ±1e12, like 1..1000, 0.1..0.9 or 1..1000:log, " +
			"or two words or more, like low,high")
	case r.low >= r.high:
		return r, errors.New("the range is empty or one value; put the lower end first")
	case r.log && r.low <= 0:
		return r, errors.New("a log scale has no place for 0; raise the lower end, or leave out :log")
	}
	return r, nil
}

// largest keeps every whole number exact on a log scale, and within a Decimal.
const largest = 1e12

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(x) <= largest) || strings.ContainsAny(text, "xX_") {
		return 0, fmt.Errorf("%q is not a number within ±1e12", text)
	}
	return x, nil
}

func (r interval) scaled(x float64) float64 {
	if r.log {
		return math.Log(x)
	}
	return x
}

func (r interval) unscaled(y float64) float64 {
	if r.log {
		return math.Exp(y)
	}
	return y
}

// axis returns the ends of the sampler's axis. Each whole number has all that rounds to it.
func (r interval) axis() (from, to float64) {
	if r.whole {
		return r.scaled(r.low - 0.5), r.scaled(r.high + 0.5)
	}
	return r.scaled(r.low), r.scaled(r.high)
}

func (r interval) place(x float64) float64 {
	from, to := r.axis()
	return (r.scaled(min(max(x, r.low), r.high)) - from) / (to - from)
}

func (r interval) at(place float64) float64 {
	switch place { // an end may have more digits than rounded keeps
	case 0:
		return r.low
	case 1:
		return r.high
	}
	from, to := r.axis()
	return r.rounded(r.unscaled(from + float64(place*(to-from))))
}

func (r interval) middle() float64 {
	return r.rounded(r.unscaled((r.scaled(r.low) + r.scaled(r.high)) / 2))
}

// rounded keeps four digits of the range's width, or on a log scale of x if that is finer.
func (r interval) rounded(x float64) float64 {
	decimals := 0
	if !r.whole {
		size := r.high - r.low
		if r.log {
			size = min(size, x)
		}
		decimals = max(3-int(math.Floor(math.Log10(size))), 0)
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'f', decimals, 64), 64) // it was just written
	return min(max(x, r.low), r.high)
}

func (p Parameter) setNumber(v *Values, x float64) {
	v.Own = v.Own.with(p.Name, strconv.FormatFloat(x+0, 'f', -1, 64)) // −0 + 0 is 0
}
