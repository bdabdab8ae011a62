package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// betweenWeights are cheap cells, each halfway between two of the paper's W, where interpolation knows least.
var betweenWeights = []contest{
	{"pancake", "gap", "1.35"}, {"pancake", "gap", "2.5"},
	{"pancake", "gap-1", "1.35"}, {"pancake", "gap-1", "2.5"},
	{"hanoi", "pdb-10+2", "2.5"},
}

// heldOutBetween is modest, since each Hanoi instance needs a pattern database of its own.
const heldOutBetween = 600

// interpolation sets values interpolated from the shipped table against values tuned
// and confirmed at that very W, on instances that neither has seen.
func (l *lab) interpolation(ctx context.Context) ([]sheet.Sheet, error) {
	cells := matching(l, betweenWeights)
	if len(cells) == 0 {
		return nil, errNoCell
	}
	losses := sheet.Sheet{
		Title:   fmt.Sprintf("Expansions of interpolated values over tuned ones (95%%), on the instances %q", l.draw),
		Columns: []string{"cell", "instances", "λ*", "XBAE*", "XBAE* over tuned λ*"},
	}
	var loader instances.Loader
	var all [3]pooled
	for _, c := range cells {
		l.progressf("%s", c)
		set, lambda, xbae, err := l.interpolateAndTune(ctx, &loader, c)
		if err != nil {
			return nil, err
		}
		line := []sheet.Value{sheet.String(c.String()), sheet.Int(len(set.Instances))}
		for i, pair := range [][2]work{{lambda.interpolated, lambda.tuned}, {xbae.interpolated, xbae.tuned}, {xbae.interpolated, lambda.tuned}} {
			all[i].add(set.Identities(), pair[0].expansions, pair[1].expansions)
			line = append(line, sheet.String(estimateOf(pair[0].expansions, pair[1].expansions).String()))
		}
		losses.Add(line...)
	}
	line := []sheet.Value{sheet.String("geometric mean"), {}}
	for i := range all {
		line = append(line, sheet.String(all[i].mean().String()))
	}
	losses.Add(line...)
	return []sheet.Sheet{losses}, nil
}

type bothWays struct{ interpolated, tuned work }

func (l *lab) interpolateAndTune(ctx context.Context, loader *instances.Loader, c contest) (set *instances.Set, lambda, xbae bothWays, err error) {
	var tuned []studies.Study
	for _, k := range []kind.Kind{kind.Single, kind.XBAE} {
		study, err := l.tuneCell(ctx, c, k, "interpolation.db", "--confirm")
		if err != nil {
			return nil, lambda, xbae, err
		}
		tuned = append(tuned, study)
	}
	// XBAE*'s tuning set holds λ*'s, so these instances avoid both.
	if set, err = l.heldOut(loader, tuned[1], heldOutBetween); err != nil {
		return nil, lambda, xbae, err
	}
	source := searching(ctx, set, c.heuristic)
	lambda, errLambda := runBothWays(source, tuned[0])
	xbae, errXBAE := runBothWays(source, tuned[1])
	return set, lambda, xbae, errors.Join(errLambda, errXBAE)
}

func runBothWays(source workSource, study studies.Study) (both bothWays, err error) {
	between, err := slices.Concat(table.Builtin(), table.BuiltinXBAE()).InterpolateValues(study.Cell)
	if err != nil {
		return both, err
	}
	if both.interpolated, err = source(between.Params(study.Kind().Algorithm(), study.W)); err != nil {
		return both, err
	}
	both.tuned, err = source.entry(studies.Table([]studies.Study{study}), study.Cell)
	return both, err
}
