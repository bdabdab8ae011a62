package table

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

const (
	formatName = "lambdatune-table"
	// A table has the lowest version whose readers take it for what it is.
	lambdaVersion     = 1
	xbaeVersion       = 2
	parametersVersion = 3
	formatVersion     = parametersVersion
)

func (e Entry) version() int {
	switch {
	case e.Parameters != kind.Declared{}:
		return parametersVersion
	case e.Tunes != "":
		return xbaeVersion
	}
	return lambdaVersion
}

// A Markdown table has the columns of the result, the others those of its origin too.
var (
	resultColumns = []string{
		"domain", "heuristic", "w", "lambda", "lambda_backward", "mean_expansions", "trials", "size", "per_direction",
		"lambda_low", "lambda_high", "lambda_backward_low", "lambda_backward_high", "incomplete",
	}
	originColumns = []string{
		"seed", "protocol", "lambda_min", "lambda_max", "runner",
		"tuning_set", "fingerprint", "test_set", "flags", "program",
	}
	// These are left out where they say nothing, so that a table of version 1 is written as it was.
	laterColumns = []string{
		"label", "algorithm", "method", "test_fingerprint", "known",
		"within", "finalists", "fresh_instances", "fresh_set",
		"confirm_budget", "runner_cap", "objective", "mean_objective", "sampler", "parameters", "max_cost_ratio",
		"solved", "left_out", "partial_mean", "budget", "fresh_fingerprint",
	}
)

// columns are all that a file may have, but for those that its rows declare.
var columns = slices.Concat(resultColumns, originColumns, laterColumns, kind.FurtherColumns(kind.All()...))

// Write writes the table. Text and LaTeX have the shape of Appendix F, and are empty if it is. The other
// formats have a row per entry. CSV and JSON can be read back.
func (t Table) Write(w io.Writer, format sheet.Format) error {
	if len(t) == 0 && (format == sheet.Text || format == sheet.LaTeX) {
		return nil // nothing tells what kind of values a heading should name
	}
	all := slices.Concat(resultColumns, originColumns, laterColumns)
	switch format {
	case sheet.Text:
		return sheet.Write(w, format, t.Sheets()...)
	case sheet.LaTeX:
		return sheet.Write(w, format, t.Sheets()[0])
	case sheet.Markdown:
		later := []string{
			"label", "algorithm", "known", "objective", "mean_objective", "sampler", "max_cost_ratio",
			"solved", "left_out", "partial_mean",
		}
		return sheet.Write(w, format, t.records(slices.Concat(resultColumns, later)))
	case sheet.JSON:
		var entries strings.Builder
		if err := sheet.Write(&entries, format, t.records(all)); err != nil {
			return err
		}
		version := lambdaVersion
		for _, e := range t {
			version = max(version, e.version())
		}
		_, err := fmt.Fprintf(w, "{\"format\": %q, \"version\": %d, \"entries\": %s}\n",
			formatName, version, strings.TrimSpace(entries.String()))
		return err
	default:
		records := t.records(all)
		for i, e := range t {
			e.markVersion(func(column string) *sheet.Value {
				return &records.Rows[i][slices.Index(records.Columns, column)]
			})
		}
		return sheet.Write(w, format, records)
	}
}

// markVersion makes older readers refuse the entry's row of a CSV, which has no other place for a
// version. The fields that tell them its kind get a text that they do not know.
func (e Entry) markVersion(field func(column string) *sheet.Value) {
	telling := []*sheet.Value{field("per_direction")}
	if e.Tunes != "" {
		*telling[0] = sheet.String(e.Tunes)
		telling = append(telling, field("algorithm"))
	}
	if version := e.version(); version > xbaeVersion {
		for _, value := range telling {
			*value = sheet.String(fmt.Sprintf("%s (version %d)", value, version))
		}
	}
}

// records returns a row per entry, with the given columns and then those of its further values.
func (t Table) records(columns []string) sheet.Sheet {
	records := sheet.Sheet{Columns: columns}
	// Two studies may spell a name in two ways that the reader takes for one.
	spelling := map[string]string{}
	for _, name := range kind.FurtherColumns(t.kinds()...) {
		if spelling[columnName(name)] == "" {
			spelling[columnName(name)], records.Columns = name, append(records.Columns, name)
		}
	}
	for _, e := range t {
		values := sheet.Record{"parameters": sheet.String(e.Parameters.String())}
		for name, value := range e.Kind().Record(e.Values()) {
			values[cmp.Or(spelling[columnName(name)], name)] = value
		}
		records.AddRecord(e.Cell.Record(), values, e.Origin.record())
	}
	usual := map[string]string{"algorithm": string(solver.WBAE), "method": "1", "objective": string(kind.Expansions)}
	for _, column := range laterColumns {
		records.Omit(column, usual[column])
	}
	return records
}

func (o *Origin) record() sheet.Record {
	if o == nil {
		return nil
	}
	record := sheet.Record{
		"mean_expansions": sheet.Number(o.MeanExpansions),
		"trials":          sheet.Int(o.Trials), "incomplete": sheet.String(o.Incomplete),
		"lambda_low": sheet.Decimal(o.Low.Forward), "lambda_backward_low": sheet.Decimal(o.Low.Backward),
		"lambda_high": sheet.Decimal(o.High.Forward), "lambda_backward_high": sheet.Decimal(o.High.Backward),
		"seed": sheet.Int(o.Seed), "protocol": sheet.String(o.Protocol),
		"program": sheet.String(o.Program), "method": sheet.String(o.Method),
		"lambda_min": sheet.Decimal(o.Min), "lambda_max": sheet.Decimal(o.Max), "runner": sheet.String(o.Runner),
		"tuning_set": sheet.String(o.TuningSet), "fingerprint": sheet.String(o.Fingerprint),
		"test_set": sheet.String(o.TestSet), "test_fingerprint": sheet.String(o.TestFingerprint),
		"flags":     sheet.String(sheet.JoinWords(o.Flags)),
		"objective": sheet.String(o.Objective.String()), "sampler": sheet.String(o.Sampler),
	}
	if !o.Objective.IsExpansions() {
		record["mean_expansions"], record["mean_objective"] = sheet.Value{}, sheet.Number(o.MeanObjective)
	}
	maps.Copy(record, o.Partial.Record())
	if o.Budget > 0 {
		record["budget"] = sheet.Number(o.Budget)
	}
	if o.MaxCostRatio > 0 {
		record["max_cost_ratio"] = sheet.Fixed(o.MaxCostRatio, -1)
	}
	if o.RunnerCap > 0 {
		record["runner_cap"] = sheet.Number(o.RunnerCap)
	}
	if c := o.Confirmed; c.Known != "" {
		record["known"] = sheet.String(c.Known)
		record["within"] = sheet.Number(c.Within)
		record["finalists"] = sheet.Int(c.Finalists)
		record["fresh_instances"] = sheet.Int(c.Instances)
		record["fresh_set"] = sheet.String(c.FreshSet)
		record["confirm_budget"] = sheet.Number(c.Budget)
		if c.Fingerprint != "" {
			record["fresh_fingerprint"] = sheet.String(c.Fingerprint)
		}
	}
	return record
}

// Record returns the columns solved, left_out and partial_mean, or none if p is zero.
func (p Partial) Record() sheet.Record {
	if p.Instances == 0 {
		return nil
	}
	return sheet.Record{
		"solved": sheet.Int(p.Instances), "left_out": sheet.Int(p.LeftOut), "partial_mean": sheet.Number(p.Mean),
	}
}

// Sheets returns the table in the shape of Appendix F, with a line per value where
// there are more than λ. If they are known, the ranges of λ that did about as well
// follow in the same shape, and then what the values rest on and what confirmations have shown.
func (t Table) Sheets() []sheet.Sheet {
	best := sheet.Sheet{Title: t.title(), Subject: sheet.TunedValues, Columns: []string{"domain", "size", "heuristic"}}
	labelled := slices.ContainsFunc(t, func(e Entry) bool { return e.Label != "" })
	byValue := slices.ContainsFunc(t.kinds(), kind.Kind.Wide)
	if labelled {
		best.Columns = append(best.Columns, "label")
	}
	if byValue {
		best.Columns = append(best.Columns, "value")
	}
	for _, w := range t.Weights() {
		best.Columns = append(best.Columns, "W="+w.String())
	}
	near := sheet.Sheet{Title: "Tried λ that came within 5% of λ*", Subject: sheet.Spans, Columns: best.Columns}
	values, spans := group.NewCross(&best), group.NewCross(&near)
	mixed, legend := t.isMixed(), ""
	for _, e := range t {
		names := []sheet.Value{sheet.String(e.Domain), sheet.String(e.Size), sheet.String(e.Heuristic)}
		if labelled {
			names = append(names, sheet.String(e.Label))
		}
		k, column, mark := e.Kind(), "W="+e.W.String(), ""
		if e.Origin != nil && e.Origin.Incomplete != "" {
			mark, legend = "?", " (? marks an incomplete study)"
		}
		joined := sheet.String(strings.Join(k.Words(e.Values()), "/") + mark)
		switch {
		case k.Wide():
			for _, p := range k.Parameters() {
				name := p.Name
				if mixed && !k.Plain().Wide() { // another kind has lines of the same names
					name = k.Title() + ": " + name
				}
				text := sheet.String(p.Text(e.Values()) + mark)
				values.Put(append(slices.Clip(names), sheet.String(name)), column, text)
			}
		case byValue:
			values.Put(append(names, sheet.String(k.Title())), column, joined)
		default:
			values.Put(names, column, joined)
			if e.Origin != nil {
				spans.Put(names, column, sheet.String(e.Origin.spans(k)))
			}
		}
	}
	best.Title += legend
	isEmpty := func(s sheet.Sheet) bool { return len(s.Rows) == 0 }
	further := slices.DeleteFunc([]sheet.Sheet{near, t.bases(), t.known(), t.setups()}, isEmpty)
	return append([]sheet.Sheet{best}, further...)
}

// isMixed reports whether the cells are of several kinds.
func (t Table) isMixed() bool {
	return slices.ContainsFunc(t, func(e Entry) bool { return e.Cell.Kind() != t[0].Cell.Kind() })
}

func (t Table) title() string {
	title, kinds := "λ*", t.kinds()
	switch {
	case slices.ContainsFunc(t, func(e Entry) bool { return e.Tunes == solver.XBAE }):
		title = "Tuned values of XBAE*"
	case slices.ContainsFunc(kinds, kind.Kind.Wide):
		title = "Tuned values"
		if !t.isMixed() {
			title = strings.TrimSpace(title + " " + kinds[0].Qualifier())
		}
	case slices.ContainsFunc(kinds, func(k kind.Kind) bool { return len(k.Parameters()) > 1 }):
		title += ", forward/backward"
	}
	if setup := t.sharedSetup(); setup != "" {
		title += ", " + setup
	}
	return title
}

// setup names the objective and the sampler, where they are not the usual ones.
func (o *Origin) setup() string {
	var phrases []string
	if o != nil && !o.Objective.IsExpansions() {
		phrases = append(phrases, "minimising "+o.Objective.Noun())
	}
	if o != nil && o.Sampler != "" {
		phrases = append(phrases, "with the sampler "+o.Sampler)
	}
	return strings.Join(phrases, ", ")
}

// sharedSetup is empty unless all entries have the same unusual set-up.
func (t Table) sharedSetup() string {
	if len(t) == 0 || slices.ContainsFunc(t, func(e Entry) bool { return e.Origin.setup() != t[0].Origin.setup() }) {
		return ""
	}
	return t[0].Origin.setup()
}

// setups lists the unusual set-ups that the title cannot give.
func (t Table) setups() sheet.Sheet {
	setups := sheet.Sheet{Title: "Studies with another objective or sampler", Columns: []string{"study", "tuned"}}
	shared := t.sharedSetup()
	for _, e := range t {
		if setup := e.Origin.setup(); setup != shared {
			setups.Add(sheet.String(e.Cell.String()), sheet.String(setup))
		}
	}
	return setups
}

func (t Table) bases() sheet.Sheet {
	bases := sheet.Sheet{Title: "What the values rest on", Subject: sheet.Bases, Columns: []string{"study", "rests on"}}
	for _, e := range t {
		if basis := e.Origin.Basis(); basis != "" {
			bases.Add(sheet.String(e.Cell.String()), sheet.String(basis))
		}
	}
	return bases
}

func (t Table) known() sheet.Sheet {
	known := sheet.Sheet{
		Title: "What is known, at 95% confidence", Subject: sheet.Confirmations, Columns: []string{"study", "result"},
	}
	for _, e := range t {
		if e.Origin != nil && e.Origin.Confirmed.Known != "" {
			known.Add(sheet.String(e.Cell.String()), sheet.String(e.Origin.Confirmed.Known))
		}
	}
	return known
}

// spans writes the range of each λ with two decimals, rounded so that it still holds both ends.
func (o *Origin) spans(k kind.Kind) string {
	const hundredth = solver.One / 100
	var spans []string
	for _, p := range k.Parameters() {
		low := solver.Round(p.Number(kind.Values{Lambda: o.Low}))
		high := solver.Round(p.Number(kind.Values{Lambda: o.High}))
		spans = append(spans, fmt.Sprintf("%.2f–%.2f",
			(low/hundredth*hundredth).Float(), ((high+hundredth-1)/hundredth*hundredth).Float()))
	}
	return strings.Join(spans, "/")
}
