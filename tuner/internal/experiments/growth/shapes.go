package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner"
)

// shape is a way in which a database comes to have many studies.
type shape struct {
	name string
	// vary makes the ith study differ from the others. It may write files into folder.
	vary func(study *tuner.Study, i int, folder string) error
	// These are the flags of tune, test, report and get, and all those of trials, export and remove.
	tuned, tested, reported, one, all string
}

// The searches are tiny, so that little but the bookkeeping is timed.
const (
	tuningSet, testSet instances.Spec = "random:2:1", "random:2:2"
	trials                            = 2

	row       = "--domain pancake --size 7 --heuristic gap "
	onSet     = "--instances " + string(tuningSet) + " "
	rivals    = "--lambda tuned,0 "
	firstCell = row + "-w 2 "
)

// In the flags, WEIGHTS and LABELS stand for those of all studies, and GRAPH for the first one's file.
var shapes = []shape{
	{name: "many W", vary: varyW, tuned: row + onSet + "WEIGHTS", tested: rivals, one: firstCell},
	{
		name: "many W, XBAE*", tuned: row + onSet + "--algorithm xbae WEIGHTS",
		tested: rivals + "--algorithm xbae,wbae",
		all:    "--algorithm xbae", one: firstCell + "--algorithm xbae",
		vary: func(study *tuner.Study, i int, folder string) error {
			study.Tunes = solver.XBAE
			return varyW(study, i, folder)
		},
	},
	{
		name: "many graphs", vary: varyGraph, tuned: onSet + "GRAPH -w 2 --heuristic zero",
		tested: rivals, one: "GRAPH -w 2",
	},
	{
		name: "many labels", tuned: firstCell + onSet, reported: "LABELS", tested: rivals, one: firstCell,
		vary: func(study *tuner.Study, i int, _ string) error {
			study.Label = label(i)
			return nil
		},
	},
}

func weight(i int) solver.Decimal { return 2*solver.One + solver.Decimal(i) }

func varyW(study *tuner.Study, i int, _ string) error {
	study.W = weight(i)
	return nil
}

func label(i int) string {
	if i == 0 {
		return ""
	}
	return fmt.Sprint("run-", i)
}

func graphFile(folder string, i int) string { return filepath.Join(folder, fmt.Sprint(i, ".gr")) }

// varyGraph gives each study a row of its own: a ring, with one edge whose cost tells it from the others.
func varyGraph(study *tuner.Study, i int, folder string) (err error) {
	const nodes = 40
	var text strings.Builder
	fmt.Fprintf(&text, "p sp %d %d\n", nodes, 2*nodes)
	for node, cost := 1, i+1; node <= nodes; node, cost = node+1, 1 {
		fmt.Fprintf(&text, "a %d %d %d\na %[2]d %[1]d %[3]d\n", node, node%nodes+1, cost)
	}
	var sets tuner.Sets
	sets.Reading.Graph.Edges = graphFile(folder, i)
	if err := os.WriteFile(sets.Reading.Graph.Edges, []byte(text.String()), 0o666); err != nil {
		return err
	}
	study.Heuristic, study.Flags = "zero", sets.Reading.Flags()
	if study.Set, err = sets.Load(domains.Graph, "", tuningSet); err == nil {
		study.TestSet, err = sets.Load(domains.Graph, "", testSet)
	}
	return err
}

// build tunes and tests so many studies in a new database. It calls the library, since
// the program would need a process for each graph and label.
func (s shape) build(ctx context.Context, path string, count int) error {
	var sets tuner.Sets
	tuning, errTuning := sets.Load(domains.Pancake, "7", tuningSet)
	test, errTest := sets.Load(domains.Pancake, "7", testSet)
	if err := errors.Join(errTuning, errTest); err != nil {
		return err
	}
	wanted := make([]tuner.Study, count)
	for i := range wanted {
		wanted[i] = tuner.Study{Set: tuning, TestSet: test, Heuristic: "gap", W: weight(0), Trials: trials, Seed: 1}
		if err := s.vary(&wanted[i], i, filepath.Dir(path)); err != nil {
			return err
		}
	}
	db, err := studies.Open(ctx, path, studies.ReadWrite)
	if err != nil {
		return err
	}
	summary, err := tuner.Tune(ctx, db, wanted, tuner.Options{Jobs: 1})
	if err == nil {
		_, err = tuner.Test(ctx, db, comparisons(wanted, summary.Studies), tuner.Options{Jobs: 1})
	}
	return errors.Join(err, db.Close())
}

// comparisons sets each study's values against λ = 0.
func comparisons(wanted []tuner.Study, tuned []studies.Study) (all []tuner.Comparison) {
	index := studies.Table(tuned).Index()
	for _, study := range wanted {
		entry, _ := index.Find(study.Cell()) // Tune has not failed
		ours := studies.Contender{Algorithm: entry.Kind().Algorithm(), Policy: studies.Tuned}.With(entry.Values())
		all = append(all, tuner.Comparison{
			Set: study.TestSet, Heuristic: study.Heuristic, W: study.W, Label: study.Label, Flags: study.Flags,
			Contenders: []studies.Contender{ours, {Algorithm: solver.WBAE, Policy: "0"}},
		})
	}
	return all
}
