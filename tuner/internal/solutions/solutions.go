// Package solutions sets out the results of `lambdatune solve` as rows, and checks their costs.
package solutions

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
)

// List has a row per search.
type List struct {
	Rows sheet.Sheet
	// Warnings names the costs that contradict a stated optimum.
	Warnings []string
	// OutOfMemory counts the searches that ended so.
	OutOfMemory int
}

// New returns an empty list with the columns that the algorithms need, and one for paths if asked.
func New(algorithms []solver.Algorithm, paths bool) *List {
	rows := sheet.Sheet{Columns: []string{
		"instance", "algorithm", "w", "lambda", "status", "cost", "expansions", "generated", "seconds",
		"lambda_backward", "domain", "size", "heuristic",
	}}
	if paths {
		rows.Columns = append(rows.Columns, "path")
	}
	if slices.Contains(algorithms, solver.XBAE) {
		rows.Columns = append(rows.Columns, kind.FurtherColumns(kind.XBAE)...)
	}
	return &List{Rows: rows}
}

// Add takes what [tuner.Solve] returned for the batches.
func (l *List) Add(batches []tuner.Batch, solutions [][]solver.Solution[string]) {
	for i, batch := range batches {
		asked := batchRecord(batch)
		for position, found := range solutions[i] {
			instance := batch.Set.Instances[position]
			l.Rows.AddRecord(asked, solutionRecord(instance, found))
			if found.Status == solver.Solved {
				l.checkCost(instance, instance.Length(found.Cost), batch.Params.W)
			}
			if found.Status == solver.OutOfMemory {
				l.OutOfMemory++
			}
		}
	}
}

func (l *List) checkCost(instance instances.Instance, cost float64, w solver.Decimal) {
	if instance.Optimum == nil || instance.Optimum.Allows(cost, w) {
		return
	}
	l.Warnings = append(l.Warnings, fmt.Sprintf(
		"warning: the cost %g found for %q at W = %s contradicts its stated optimum, %g; "+
			"the file may be meant for other rules",
		cost, instance, w, instance.Optimum.Cost))
}

// AddOutside takes what [tuner.SolveWith] returned for the batches, into an empty list. Each of the
// runner's own parameters gets a column.
func (l *List) AddOutside(batches []tuner.Batch, results [][]studies.Search) {
	for _, batch := range batches {
		for name := range batch.Own.All() {
			if !slices.Contains(l.Rows.Columns, name) {
				l.Rows.Columns = append(l.Rows.Columns, name)
			}
		}
	}
	for i, batch := range batches {
		for position, result := range results[i] {
			record := sheet.Record{
				"instance": sheet.String(batch.Set.Instances[position].String()),
				"status":   sheet.String(result.Status), "seconds": sheet.Fixed(result.Seconds, 6),
			}
			if result.Status != studies.RejectedSearch {
				record["expansions"] = sheet.Number(result.Expansions)
			}
			if result.Generated > 0 { // or it was not reported
				record["generated"] = sheet.Int(result.Generated)
			}
			record["cost"] = sheet.Number(result.Cost)
			l.Rows.AddRecord(batchRecord(batch), record)
		}
	}
}

func batchRecord(batch tuner.Batch) sheet.Record {
	p := batch.Params
	record := sheet.Record{
		"algorithm": sheet.String(p.Algorithm), "w": sheet.Number(p.W.Float()),
		"domain": sheet.String(batch.Set.Domain), "size": sheet.String(batch.Set.Size),
		"heuristic": sheet.String(batch.Heuristic),
	}
	contender := studies.Contender{Algorithm: p.Algorithm, Lambda: p.Lambda, Shape: p.Shape, Own: batch.Own}
	maps.Copy(record, contender.ValueRecord())
	return record
}

func solutionRecord(instance instances.Instance, found solver.Solution[string]) sheet.Record {
	record := sheet.Record{
		"instance": sheet.String(instance.String()), "status": sheet.String(found.Status),
		"expansions": sheet.Int(found.Expansions),
		"generated":  sheet.Int(found.Generated), "seconds": sheet.Fixed(found.Elapsed.Seconds(), 6),
		"path": sheet.String(strings.Join(found.Path, "; ")),
	}
	if found.Status == solver.Solved {
		record["cost"] = sheet.Number(instance.Length(found.Cost))
	}
	return record
}
