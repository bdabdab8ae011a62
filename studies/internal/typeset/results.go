package typeset

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/internal/group"
	"github.com/lambdatune/lambdatune/studies/internal/results"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// measure is what one table shows of each result.
type measure struct {
	name, title string
	// of returns NaN if the result has no such figure.
	of    func(results.Result) float64
	write func(float64, rounding) text
}

func measuresOf(first results.Result) []measure {
	cost := func(r results.Result) float64 { return r.MeanCostRatio }
	all := []measure{
		{"expansions", "Mean expansions", func(r results.Result) float64 { return r.MeanExpansions }, count},
		{"cost", "Mean path cost over the optimum", cost, costRatio},
		{"time", "Mean time of a search", func(r results.Result) float64 { return r.MeanSeconds }, duration},
	}
	if first.Runner != "" && first.Objective.IsExpansions() {
		all[0].title += ", or whatever cost the outside solver printed"
	}
	if first.Objective == kind.Generated {
		all = append(all, measure{"generated", "Mean generated nodes", results.Result.Mean, count})
	}
	return all
}

// experiment is equal for the results that share a table. The tests of every kind of study do, and so do
// those under other limits, since a search that met one is marked.
type experiment struct {
	domain, size, label, fingerprint, runner string
	bound                                    solver.Bound
	objective                                kind.Measure
}

func experimentOf(r results.Result) experiment {
	return experiment{r.Domain, r.Size, r.Label, r.Fingerprint, r.Runner, r.Bound, r.Objective}
}

// Results returns a table for each measure of each experiment. The weights have a column even where they did not run.
func Results(all []results.Result, weights []solver.Decimal) (tables []Table) {
	for _, alike := range group.By(all, experimentOf) {
		c := newCross(alike, weights)
		for _, m := range measuresOf(alike[0]) {
			if slices.ContainsFunc(alike, func(r results.Result) bool { return !math.IsNaN(m.of(r)) }) {
				tables = append(tables, Table{c.fileName(m), c.grid(m).latex(), c.sheet(m)})
			}
		}
	}
	return tables
}

// cross is the results of an experiment, by heuristic, contender and W.
type cross struct {
	first      results.Result
	rows       []table.Row
	contenders []contender
	weights    []solver.Decimal
	at         map[place]results.Result
}

type place struct {
	row       table.Row
	contender contender
	w         solver.Decimal
}

func newCross(alike []results.Result, weights []solver.Decimal) cross {
	c := cross{
		first: alike[0], at: map[place]results.Result{}, contenders: group.Keys(alike, contenderOf),
		rows:    group.Keys(alike, func(r results.Result) table.Row { return r.Row }),
		weights: inOrder(weights, group.Keys(alike, func(r results.Result) solver.Decimal { return r.W })),
	}
	slices.SortFunc(c.contenders, contender.compare)
	slices.SortFunc(c.rows, func(a, b table.Row) int { return table.Cell{Row: a}.Compare(table.Cell{Row: b}) })
	for _, r := range alike {
		p := place{r.Row, contenderOf(r), r.W}
		if other, taken := c.at[p]; !taken || saysMore(r, other) {
			c.at[p] = r
		}
	}
	return c
}

// saysMore chooses between two results of a contender that ran in the tests of two kinds.
func saysMore(r, other results.Result) bool {
	switch {
	case r.Solved != other.Solved:
		return r.Solved > other.Solved
	case !r.SolvedAll():
		return r.Mean() > other.Mean()
	}
	return math.IsNaN(other.MeanCostRatio) && !math.IsNaN(r.MeanCostRatio)
}

func inOrder(weights ...[]solver.Decimal) []solver.Decimal {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(weights...))))
}

// fileName names all that is not as usual, so that a name stays when other tests are added.
func (c cross) fileName(m measure) string {
	first := c.first
	parts := []string{m.name, first.Domain + " " + first.Size}
	add := func(unusual bool, part string) {
		if unusual {
			parts = append(parts, part)
		}
	}
	add(first.Label != "", "label "+first.Label)
	add(first.TestSet != "test", "on "+filepath.Base(first.TestSet))
	add(first.Bound != solver.GCD, "bound "+string(first.Bound))
	add(!first.Objective.IsExpansions(), "objective "+first.Objective.String())
	add(first.Runner != "" && first.HasBuiltInDomain(), "runner")
	return fileName(parts...)
}

func (c cross) title(m measure) string {
	first := c.first
	title := fmt.Sprintf("%s: %s, on the %d instances of %q", m.title, domainName(first.Row), first.Instances,
		first.TestSet)
	if first.TestFlags != "" {
		title += " with " + first.TestFlags
	}
	if first.Label != "" {
		title += fmt.Sprintf(", label %q", first.Label)
	}
	if !first.Objective.IsExpansions() {
		title += ", objective " + first.Objective.String()
	}
	if first.Runner != "" {
		return title + ", by " + first.Runner
	}
	return title + ", bound " + string(first.Bound)
}

func (c cross) grid(m measure) grid {
	g := grid{title: c.title(m), ruled: map[int]bool{}}
	names := column{head: formula("Algorithm   W", `Algorithm\hfill$W$`)}
	for i, contender := range c.contenders {
		names.cells = append(names.cells, contender.name())
		g.ruled[i] = i > 0 && contender.takesValues() && !c.contenders[i-1].takesValues()
	}
	g.names = []column{names}
	for _, row := range c.rows {
		b := block{heading: literal(domainName(row) + ", " + heuristicName(row))}
		for _, w := range c.weights {
			b.columns = append(b.columns, c.column(m, row, w, g.note))
		}
		g.blocks = append(g.blocks, b)
	}
	return g
}

// column sets the best figure in bold, and all that read the same. A lower bound is never the best.
func (c cross) column(m measure, row table.Row, w solver.Decimal, note func(tex string)) column {
	col, best := column{head: literal(w.String())}, math.Inf(1)
	for _, contender := range c.contenders {
		if r, ran := c.at[place{row, contender, w}]; ran && r.SolvedAll() && m.of(r) < best {
			best = m.of(r)
		}
	}
	for _, contender := range c.contenders {
		var cell text
		switch r, ran := c.at[place{row, contender, w}]; {
		case !ran:
			cell = literal("–")
			note("--~Not run.")
		case math.IsNaN(m.of(r)):
			cell = literal("?")
			note("?~Not known.")
		case !r.SolvedAll():
			cell = join(formula("≥", `${\geq}$`), m.write(m.of(r), math.Floor))
			note(`${\geq}$~A lower bound: some searches were stopped.`)
		default:
			cell = m.write(m.of(r), math.Round)
			if len(c.contenders) > 1 && cell == m.write(best, math.Round) {
				cell = cell.bold()
			}
		}
		col.cells = append(col.cells, cell)
	}
	return col
}

// sheet has the figures in full, and the heuristics one below the other.
func (c cross) sheet(m measure) sheet.Sheet {
	s := sheet.Sheet{Columns: append([]string{"heuristic", "algorithm"}, weightColumns(c.weights)...)}
	for _, row := range c.rows {
		for _, contender := range c.contenders {
			line := []sheet.Value{sheet.String(row.Heuristic), sheet.String(contender.name().plain)}
			for _, w := range c.weights {
				var value sheet.Value
				if r, ran := c.at[place{row, contender, w}]; ran && !math.IsNaN(m.of(r)) {
					value = sheet.Number(m.of(r))
					if !r.SolvedAll() {
						value = sheet.String(">=" + value.String())
					}
				}
				line = append(line, value)
			}
			s.Add(line...)
		}
	}
	return s
}

func weightColumns(weights []solver.Decimal) (names []string) {
	for _, w := range weights {
		names = append(names, "W="+w.String())
	}
	return names
}
