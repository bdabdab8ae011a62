// Package paper holds the figures printed by Shperberg, Morad, Siag, Felner and
// Atzmon in "Bidirectional Bounded-Suboptimal Heuristic Search with Consistent Heuristics".
package paper

import (
	_ "embed"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
)

// Result is one cell of the paper's tables of mean expansions.
type Result struct {
	table.Cell
	Algorithm solver.Algorithm
	// Policy is empty for WBAE*'s rivals.
	Policy studies.Policy
	// Printed is the rounded figure, such as "48K". The mean lies from Low to High.
	Printed   string
	Low, High float64
}

// Name gives the algorithm and its policy, like "wbae 1/W".
func (r Result) Name() string { return strings.TrimSpace(fmt.Sprint(r.Algorithm, " ", r.Policy)) }

// Mean returns the middle of the range that the printed figure stands for.
func (r Result) Mean() float64 { return (r.Low + r.High) / 2 }

// Params returns the search that the paper ran for the result.
func (r Result) Params() (solver.Params, error) {
	params := solver.Params{Algorithm: r.Algorithm, W: r.W}
	if r.Policy == "" {
		return params, nil
	}
	if r.Policy == studies.Published {
		entry, err := table.Published().Lookup(r.Cell)
		params.Lambda = entry.Lambda
		return params, err
	}
	lambda, err := r.Policy.At(r.W)
	params.Lambda = solver.Both(lambda)
	return params, err
}

//go:embed results.csv
var resultsCSV string

// Results returns the cells that have a figure. Do not change the slice.
var Results = sync.OnceValue(func() []Result {
	var results []Result
	for line := range strings.Lines(resultsCSV) {
		f := strings.Split(line, ",")
		w, _ := solver.ParseDecimal(f[4])
		low, _ := strconv.ParseFloat(f[6], 64)
		if high, err := strconv.ParseFloat(f[7], 64); err == nil { // not the header, nor an empty cell
			row := table.Row{Domain: f[0], Size: domains.Name(f[0]).PublishedSize(), Heuristic: f[1]}
			results = append(results, Result{
				table.Cell{Row: row, W: w}, solver.Algorithm(f[2]), studies.Policy(f[3]), f[5], low, high,
			})
		}
	}
	return results
})

// In returns the results of one cell.
func In(cell table.Cell) []Result {
	return slices.DeleteFunc(slices.Clone(Results()), func(r Result) bool { return r.Cell != cell })
}

// Best returns the results of a cell that share its lowest printed figure.
func Best(cell table.Cell) []Result {
	results, lowest := In(cell), math.Inf(1)
	for _, r := range results {
		lowest = min(lowest, r.Mean())
	}
	return slices.DeleteFunc(results, func(r Result) bool { return r.Mean() > lowest })
}

// Weights returns the nine values of W that the paper uses.
func Weights() []solver.Decimal { return table.Published().Weights() }

// Has reports whether the paper has results for a cell's row and W.
func Has(cell table.Cell) bool {
	return slices.ContainsFunc(Results(), func(r Result) bool { return r.Row == cell.Row && r.W == cell.W })
}

// Effort guesses the expansions of one search in a cell, to put cheap work first
// and to weigh progress.
func Effort(cell table.Cell) float64 {
	// Of other rows, nothing is known but that a larger W tends to be cheaper.
	effort, nearest := 1e5/math.Pow(cell.W.Float(), 0.25), solver.Decimal(0)
	for _, r := range Results() {
		distance := max(r.W-cell.W, cell.W-r.W)
		closer := nearest == 0 || distance < max(nearest-cell.W, cell.W-nearest)
		if r.Row == cell.Row && r.Policy == studies.Published && closer {
			effort, nearest = r.Mean(), r.W
		}
	}
	if nearest > cell.W {
		// Work rises steeply as W nears 1.
		effort *= math.Pow(nearest.Float()/cell.W.Float(), 6)
	}
	return effort
}
