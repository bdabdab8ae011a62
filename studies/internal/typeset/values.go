package typeset

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/internal/results"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// Values returns the entries in the shape of the paper's Appendix F, with a table for each kind, label and objective.
func Values(entries table.Table) (tables []Table) {
	type family struct {
		kind      kind.Kind
		label     string
		objective kind.Measure
	}
	familyOf := func(e table.Entry) family { return family{e.Cell.Kind(), e.Label, originOf(e).Objective} }
	for _, alike := range group.By(entries, familyOf) {
		tables = append(tables, valuesTable(alike, ""))
	}
	return tables
}

// ShippedValues is [Values] for each shipped table that one of the results took its values from.
func ShippedValues(all []results.Result) (tables []Table) {
	uses := func(source studies.Policy, algorithm solver.Algorithm, perDirection bool) bool {
		return slices.ContainsFunc(all, func(r results.Result) bool {
			return contenderOf(r) == contender{algorithm, source, perDirection}
		})
	}
	if uses(studies.Published, solver.WBAE, false) {
		tables = append(tables, valuesTable(table.Published(), studies.Published))
	}
	for _, entries := range slices.Concat(table.Builtin(), table.BuiltinXBAE()).Families() {
		if first := entries[0]; uses(studies.Builtin, first.Kind().Algorithm(), first.PerDirection) {
			tables = append(tables, valuesTable(entries, studies.Builtin))
		}
	}
	return tables
}

func originOf(e table.Entry) *table.Origin { return cmp.Or(e.Origin, &table.Origin{}) }

// valueLine is one value of a row, at each W that has it.
type valueLine struct {
	row       table.Row
	parameter kind.Parameter
	at        map[solver.Decimal]table.Entry
}

func valueLines(entries table.Table) (lines []valueLine) {
	for _, inRow := range group.By(entries, func(e table.Entry) table.Row { return e.Row }) {
		named := map[string]valueLine{}
		for _, e := range inRow {
			for _, p := range e.Kind().Parameters() {
				if named[p.Name].at == nil {
					named[p.Name] = valueLine{e.Row, p, map[solver.Decimal]table.Entry{}}
					lines = append(lines, named[p.Name])
				}
				named[p.Name].at[e.W] = e
			}
		}
	}
	return lines
}

// text is empty where the row has no such value.
func (l valueLine) text(w solver.Decimal) string {
	e, found := l.at[w]
	if !found {
		return ""
	}
	// Another W may declare a parameter of the same name in another way.
	parameters := e.Kind().Parameters()
	isSame := func(p kind.Parameter) bool { return p.Name == l.parameter.Name }
	return parameters[slices.IndexFunc(parameters, isSame)].Text(e.Values())
}

// valuesTable takes the entries of one family, and the shipped table that they are from, if any.
func valuesTable(entries table.Table, source studies.Policy) Table {
	first, lines := entries[0], valueLines(entries)
	name := []string{"values", string(source), first.Cell.Kind().Qualifier()}
	title := "Values of " + strings.TrimPrefix(first.Cell.Kind().Title(), "tuned ")
	if source != "" {
		title += ", from the table " + string(source)
	}
	if first.Label != "" {
		name, title = append(name, "label "+first.Label), title+", label "+strconv.Quote(first.Label)
	}
	if objective := originOf(first).Objective; !objective.IsExpansions() {
		name, title = append(name, "objective "+objective.String()), title+", minimising "+objective.Noun()
	}
	weights := entries.Weights()
	return Table{fileName(name...), valuesGrid(title, lines, weights).latex(), valuesSheet(lines, weights)}
}

func valuesGrid(title string, lines []valueLine, weights []solver.Decimal) grid {
	g := grid{title: title, ruled: map[int]bool{}}
	domains, heuristics := column{head: literal("Domain")}, column{head: literal("Heuristic")}
	symbols := column{head: literal("Value")}
	hasSeveral := slices.ContainsFunc(lines, func(l valueLine) bool { return l.parameter.Name != "lambda" })
	for i, l := range lines {
		domain, heuristic := literal(domainName(l.row)), literal(heuristicName(l.row))
		if i%mostRows > 0 && l.row == lines[i-1].row {
			domain, heuristic = text{}, text{}
		} else {
			g.ruled[i] = hasSeveral
		}
		domains.cells, heuristics.cells = append(domains.cells, domain), append(heuristics.cells, heuristic)
		symbols.cells = append(symbols.cells, literal(l.parameter.Symbol))
	}
	g.names = []column{domains, heuristics}
	if hasSeveral {
		g.names = append(g.names, symbols)
	}
	values := block{heading: formula("W", "$W$")}
	for _, w := range weights {
		c := column{head: literal(w.String())}
		for _, l := range lines {
			c.cells = append(c.cells, l.cell(w, g.note))
		}
		values.columns = append(values.columns, c)
	}
	g.blocks = []block{values}
	return g
}

func (l valueLine) cell(w solver.Decimal, note func(tex string)) text {
	value := l.text(w)
	if value == "" {
		note("--~Not tuned.")
		return literal("–")
	}
	cell := literal(value)
	if digits, negative := strings.CutPrefix(value, "-"); negative && isNumber(value) {
		cell = join(formula("−", "$-$"), literal(digits))
	}
	origin := originOf(l.at[w])
	if origin.Incomplete != "" {
		cell = join(cell, literal("?"))
		note("?~The study is incomplete.")
	}
	if origin.Basis() != "" {
		cell = join(cell, formula("†", `$^\dagger$`))
		note(`$^\dagger$~Tuned by the protocol quick, which may leave instances out.`)
	}
	return cell
}

func isNumber(value string) bool {
	_, err := strconv.ParseFloat(value, 64)
	return err == nil && strings.Trim(value, "-.0123456789") == ""
}

// valuesSheet leaves the values bare, and lists the W that LaTeX marks in columns of their own.
func valuesSheet(lines []valueLine, weights []solver.Decimal) sheet.Sheet {
	s := sheet.Sheet{Columns: slices.Concat([]string{"domain", "size", "heuristic", "value"}, weightColumns(weights),
		[]string{"incomplete", "quick"})}
	for _, l := range lines {
		row := []sheet.Value{
			sheet.String(l.row.Domain), sheet.String(l.row.Size), sheet.String(l.row.Heuristic),
			sheet.String(l.parameter.Name),
		}
		var incomplete, quick []solver.Decimal
		for _, w := range weights {
			value := sheet.String(l.text(w))
			if number, _ := strconv.ParseFloat(l.text(w), 64); isNumber(l.text(w)) && number < 0 {
				_, decimals, _ := strings.Cut(l.text(w), ".")
				value = sheet.Fixed(number, len(decimals)) // as text, it would be guarded like a formula
			}
			row = append(row, value)
			if originOf(l.at[w]).Incomplete != "" {
				incomplete = append(incomplete, w)
			}
			if originOf(l.at[w]).Basis() != "" {
				quick = append(quick, w)
			}
		}
		list := func(weights []solver.Decimal) sheet.Value {
			return sheet.String(strings.Join(weightColumns(weights), " "))
		}
		s.Add(append(row, list(incomplete), list(quick))...)
	}
	s.Omit("incomplete", "")
	s.Omit("quick", "")
	return s
}
