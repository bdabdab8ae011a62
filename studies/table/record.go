package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// record is a row of a file, by column name. It keeps the first error.
type record struct {
	place  string
	fields map[string]string
	// quoted tells the fields that stood in quotes, and quotesNames whether the header's did.
	quoted      map[string]bool
	quotesNames bool
	// version is that of the JSON file or of the CSV row, or 0 if it states none.
	version float64
	// ownColumns are those that any row of the file declares.
	ownColumns map[string]bool
	// hasNull says that the entry spells no value as JSON does.
	hasNull bool
	// twice tells the columns that are given more than once, which is a fault in those that are read.
	twice map[string]bool
	// decimalComma says that the file writes 1,5 for one and a half, and decimalPoint that it writes 1.5.
	decimalComma, decimalPoint bool
	err                        error
}

func newRecord(place string) *record {
	return &record{place: place, fields: map[string]string{}, quoted: map[string]bool{}, twice: map[string]bool{}}
}

func (r *record) fail(format string, args ...any) {
	r.err = cmp.Or(r.err, fmt.Errorf(format, args...))
}

// number takes a comma for a decimal comma: W and λ never need a thousands separator.
func (r *record) number(column string) string { return strings.Replace(r.fields[column], ",", ".", 1) }

func (r *record) decimal(column string, otherwise solver.Decimal) solver.Decimal {
	if r.fields[column] == "" {
		return otherwise
	}
	d, err := solver.ParseDecimal(r.number(column))
	if err != nil {
		r.fail("column %s: %w", column, err)
	}
	return d
}

// float reads a number that may have thousands separators; the file's λ show which mark is decimal.
func (r *record) float(column string) float64 {
	marks := []string{" ", "", "\u00a0", "", "\u202f", "", "'", "", ",", ""}
	if r.decimalComma {
		marks = append([]string{".", "", ",", "."}, marks...)
	}
	x, err := strconv.ParseFloat(cmp.Or(strings.NewReplacer(marks...).Replace(r.fields[column]), "0"), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) && column != "within" {
		r.fail("column %s: %q is not a number; correct or empty it", column, r.fields[column])
	}
	return x
}

// mean is NaN for an empty field.
func (r *record) mean(column string) float64 {
	if r.fields[column] == "" {
		return math.NaN()
	}
	return r.float(column)
}

// whole refuses a fraction rather than drop it.
func (r *record) whole(column string) int64 {
	if n, err := strconv.ParseInt(r.fields[column], 10, 64); err == nil {
		return n
	}
	x := r.float(column)
	if x != math.Trunc(x) || math.Abs(x) >= 1<<63 {
		r.fail("column %s: %q is not a whole number; correct or empty it", column, r.fields[column])
	}
	return int64(x)
}

func (r *record) truth(column string, otherwise bool) bool {
	switch word := strings.ToLower(r.fields[column]); {
	case word == "":
		return otherwise
	case slices.Contains([]string{"true", "t", "yes", "1", "1.0", "wahr", "vrai"}, word):
		return true
	case !slices.Contains([]string{"false", "f", "no", "0", "0.0", "falsch", "faux"}, word):
		r.fail("column %s: %q is neither true nor false", column, r.fields[column])
	}
	return false
}

func (r *record) words(column string) []string {
	words, err := sheet.SplitWords(r.fields[column])
	if err != nil {
		r.fail("column %s: the quotes in %q do not match; correct or empty it", column, r.fields[column])
	}
	return words
}

// kind returns the row's kind of study. For one with more values than λ, its algorithm's
// name tells, or all of those values, so that no one column is needed.
func (r *record) kind(lambda solver.Lambda) kind.Kind {
	for _, k := range kind.All() {
		named := func(column string) bool {
			return strings.EqualFold(strings.TrimSuffix(r.fields[column], "*"), string(k.Algorithm()))
		}
		switch required := slices.DeleteFunc(k.Further(), kind.Parameter.IsOptional); {
		case len(required) == 0:
		case named("algorithm") || named("per_direction"):
			return k
		case !slices.ContainsFunc(required, func(p kind.Parameter) bool { return r.fields[p.Name] == "" }):
			if r.fields["algorithm"] != "" {
				r.fail("the row has the values of %s, but its algorithm is %q; correct one of them",
					k.Algorithm(), r.fields["algorithm"])
			}
			return k
		}
	}
	differ := lambda.Forward != lambda.Backward
	perDirection := r.truth("per_direction", differ)
	if differ && !perDirection {
		r.fail("lambda and lambda_backward differ, but per_direction is false; " +
			"make them agree, or empty lambda_backward")
	}
	k, _ := kind.Of(solver.WBAE, perDirection) // WBAE* has both
	return k
}

var versionMark = regexp.MustCompile(`(?i)\pZ*\(version\pZ+(\d+)\)$`)

// takeVersion removes what Entry.markVersion added, and reports whether the row had it.
func (r *record) takeVersion() (marked bool) {
	for _, column := range []string{"per_direction", "algorithm"} {
		if mark := versionMark.FindStringSubmatch(r.fields[column]); mark != nil {
			r.version, _ = strconv.ParseFloat(mark[1], 64) // it is all digits
			r.fields[column], marked = strings.TrimSuffix(r.fields[column], mark[0]), true
		}
	}
	r.err = cmp.Or(r.err, checkVersion(r.version))
	return marked
}

func checkVersion(version float64) error {
	if version > formatVersion {
		return fmt.Errorf("the table has format version %g, and this program reads up to %d; use a newer lambdatune",
			version, formatVersion)
	}
	return nil
}

// declared returns the parameters that the row declares.
func (r *record) declared() kind.Declared {
	text, marked := r.fields["parameters"], r.takeVersion()
	declared, err := kind.Declare(strings.Fields(text)...)
	hasValue := func(p kind.Parameter) bool { return r.fields[columnName(p.Name)] != "" }
	switch {
	case r.version < parametersVersion && !slices.ContainsFunc(kind.Single.With(declared).Further(), hasValue):
		return kind.Declared{} // in an older table, a column of that name is its user's
	case err != nil:
		r.fail("column parameters: %w", err)
	case text == "" && (marked || r.hasUndeclared()):
		r.fail("the row has parameters of its own, but the column parameters does not declare them; export it again")
	}
	return declared
}

// hasUndeclared reports whether a row with no declarations has a value that needs one: in a column
// that another row declares, or if none declares any, in a column that is not ours.
func (r *record) hasUndeclared() bool {
	for column, text := range r.fields {
		isOwn := r.ownColumns[column] || len(r.ownColumns) == 0 && !slices.Contains(columns, column)
		if isOwn && text != "" && !isMissingWord(text) {
			return true
		}
	}
	return false
}

// ownColumnsOf returns the columns that any of the rows declares.
func ownColumnsOf(records []*record) map[string]bool {
	own := map[string]bool{}
	for _, r := range records {
		for declaration := range strings.FieldsSeq(r.fields["parameters"]) {
			name, _, _ := strings.Cut(declaration, "=")
			own[columnName(name)] = true
		}
	}
	return own
}

// further adds a kind's further values to v.
func (r *record) further(k kind.Kind, w solver.Decimal, v kind.Values) kind.Values {
	for _, p := range k.Further() {
		switch column := columnName(p.Name); {
		case r.twice[column]:
			r.fail("%s is given twice; keep one", p.Name)
		case r.fields[column] == "" && p.IsOptional():
			p.SetDefault(&v, w)
		case r.fields[column] == "" && p.IsOwn():
			r.fail("the row declares %s, but has no value for it; complete or remove it", p.Name)
		case r.fields[column] == "":
			r.fail("the row is for %s, but has no %s; complete or remove it", k.Algorithm(), p.Name)
		default:
			if err := r.parse(p, &v); err != nil {
				r.fail("column %s: %w", p.Name, err)
			}
		}
	}
	return v
}

var (
	// grouped matches a number with thousands separators, and ambiguous one whose comma may be either mark.
	grouped   = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:[.,' \x{a0}\x{202f}]\d{3})+(?:[.,]\d+)?$`)
	ambiguous = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)
)

// parse reads p's value, also as a spreadsheet spells it.
func (r *record) parse(p kind.Parameter, v *kind.Values) error {
	column := columnName(p.Name)
	if p.Choices != nil && p.Parse(v, r.fields[column]) == nil {
		return nil
	}
	r.fields[column] = strings.Replace(r.fields[column], "−", "-", 1)
	written, text := r.fields[column], r.number(column)
	if p.IsOwn() && grouped.MatchString(written) {
		if ambiguous.MatchString(written) && !r.decimalComma && !r.decimalPoint {
			return fmt.Errorf("the comma in %q may be decimal or not; write the number without it", written)
		}
		text = sheet.Fixed(r.float(column), -1).String()
	}
	if err := p.Parse(v, text); err != nil || !p.IsOwn() || p.Choices != nil {
		return err
	}
	if low, high := p.FloatRange(kind.Region{}, *v); p.Number(*v) < low || p.Number(*v) > high {
		return fmt.Errorf("%s lies outside the range in the column parameters; correct one of them", written)
	}
	return nil
}

func (r *record) entry() (e Entry, tuned bool) {
	e.Row, e.Label = Row{r.fields["domain"], r.fields["size"], r.fields["heuristic"]}, r.fields["label"]
	// Built-in names may come back from a spreadsheet in any letter case. Users' labels stay as written.
	if domain := strings.ToLower(e.Domain); (Row{Domain: domain, Size: e.Size}).HasBuiltInDomain() {
		e.Row = Row{domain, strings.TrimSuffix(strings.ToLower(r.number("size")), ".0"), strings.ToLower(e.Heuristic)}
	}
	if e.Domain == "" || e.Heuristic == "" || r.fields["w"] == "" {
		r.fail("the domain, the heuristic or W is missing; complete or remove the row")
	}
	if r.fields["lambda"] == "" {
		return e, false
	}
	e.W, e.Lambda.Forward = r.decimal("w", 0), r.decimal("lambda", 0)
	e.Lambda.Backward = r.decimal("lambda_backward", e.Lambda.Forward)
	e.Parameters = r.declared()
	e.Cell = e.As(r.kind(e.Lambda))
	e = e.With(r.further(e.Kind(), e.W, e.Values()))
	r.err = cmp.Or(r.err, e.Values().Params(e.Tunes, e.W).Validate())
	if r.fields["trials"] == "" {
		return e, true
	}
	e.Origin = &Origin{
		MeanExpansions: r.float("mean_expansions"), Trials: int(r.whole("trials")), Seed: r.whole("seed"),
		Low: solver.Lambda{
			Forward:  r.decimal("lambda_low", e.Lambda.Forward),
			Backward: r.decimal("lambda_backward_low", e.Lambda.Backward),
		},
		High: solver.Lambda{
			Forward:  r.decimal("lambda_high", e.Lambda.Forward),
			Backward: r.decimal("lambda_backward_high", e.Lambda.Backward),
		},
		Protocol: r.fields["protocol"], Min: r.decimal("lambda_min", 0),
		Max: r.decimal("lambda_max", e.W), Runner: r.fields["runner"],
		TuningSet: r.fields["tuning_set"], Fingerprint: r.fields["fingerprint"],
		TestSet: r.fields["test_set"], Flags: r.words("flags"),
		Program: r.fields["program"], Incomplete: r.fields["incomplete"],
		Method: strings.TrimSuffix(r.number("method"), ".0"), TestFingerprint: r.fields["test_fingerprint"],
	}
	e.Origin.RunnerCap, e.Origin.Sampler = r.float("runner_cap"), r.fields["sampler"]
	e.Origin.MaxCostRatio = r.float("max_cost_ratio")
	// Without a mean of their own, columns named objective, solved or budget are their user's.
	isPartial := r.fields["partial_mean"] != "" && strings.EqualFold(e.Origin.Protocol, "quick")
	if isPartial {
		e.Origin.Partial = Partial{int(r.whole("solved")), int(r.whole("left_out")), r.float("partial_mean")}
		e.Origin.MeanExpansions, e.Origin.Budget = r.mean("mean_expansions"), r.float("budget")
		if p := e.Origin.Partial; p.Instances < 1 || p.LeftOut < 0 {
			r.fail("the columns solved and left_out do not say what partial_mean is over; correct them, or empty it")
		}
	}
	if r.fields["mean_objective"] != "" || isPartial && r.fields["objective"] != "" {
		objective, err := kind.Measure(strings.ToLower(r.fields["objective"])).AsObjective()
		if err != nil || r.fields["objective"] == "" {
			r.fail("column objective: %q does not name what mean_objective holds; choose one of %v",
				r.fields["objective"], kind.Objectives())
		} else if !objective.IsExpansions() {
			e.Origin.Objective, e.Origin.MeanObjective = objective, r.mean("mean_objective")
			e.Origin.MeanExpansions = math.NaN()
		}
	}
	if known := r.fields["known"]; known != "" {
		e.Origin.Confirmed = Confirmed{
			Known: known, Within: cmp.Or(r.float("within"), math.Inf(1)), Finalists: int(r.whole("finalists")),
			Instances: int(r.whole("fresh_instances")),
			FreshSet:  r.fields["fresh_set"], Budget: r.float("confirm_budget"),
			Fingerprint: r.fields["fresh_fingerprint"],
		}
	}
	return e, true
}

// missingWords are what R, Python, Julia, SQL, Stata, MATLAB and spreadsheets write for no value, in lower case.
var missingWords = []string{
	"na", "n/a", "n.a.", "<na>", "#n/a", "#na", "#n/a n/a", "#nv", "#n/d",
	"#n/b", "#null!", "nan", "-nan", "nat", "null", "(null)", `\n`,
	"none", "nil", "missing", "<missing>", "nothing", "undefined", "<undefined>", ".", "?", "-", "–", "—",
}

// spelling is a field as it was written.
type spelling struct {
	text   string
	quoted bool
}

func isMissingWord(text string) bool { return slices.Contains(missingWords, strings.ToLower(text)) }

// isBlank reports whether the row is an empty one, as a data tool writes that.
func (r *record) isBlank() bool {
	return r.err == nil && isMissingWord(r.fields["w"]) &&
		!slices.ContainsFunc(columns, func(column string) bool {
			return r.fields[column] != "" && !isMissingWord(r.fields[column])
		})
}

// isFreeName reports whether a column holds a name that its user chose, and may leave out.
func (r *record) isFreeName(column string) bool {
	return column == "label" || column == "tuning_set" ||
		column == "size" && !(Row{Domain: strings.ToLower(r.fields["domain"])}).HasBuiltInDomain()
}

// emptyMissing empties the fields that hold a word for no value. The domain and the
// heuristic are required, so theirs is a name. So is a free name's, unless the file
// shows that its writer spells no value in just that way.
func emptyMissing(records []*record) {
	proven := map[spelling]bool{}
	for _, r := range records {
		for _, column := range columns {
			text := r.fields[column]
			if column != "domain" && column != "heuristic" && !r.isFreeName(column) && isMissingWord(text) {
				proven[spelling{text, r.quoted[column]}], r.fields[column] = true, ""
			}
		}
	}
	for _, r := range records {
		for _, column := range columns {
			text, quoted := r.fields[column], r.quoted[column]
			// A writer that quotes all text leaves only numbers and missing values bare.
			bare := !quoted && r.quoted["domain"] && r.quotesNames
			if r.isFreeName(column) && isMissingWord(text) && !r.hasNull && (proven[spelling{text, quoted}] || bare) {
				r.fields[column] = ""
			}
		}
	}
}
