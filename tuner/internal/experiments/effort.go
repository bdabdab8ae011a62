package main

import (
	"math"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// onePass is the expansions of a study's tuning set at its best trial's values.
func onePass(study studies.Study) float64 {
	best, _ := study.Best()
	return best.Value * float64(best.Instances)
}

func effort(all []studies.Study, used map[phase]usage) sheet.Sheet {
	s := sheet.Sheet{Title: "The effort", Columns: []string{"phase", "cells", "minutes", "CPU-minutes", "peak memory", "billion expansions", "passes"}}
	add := func(p phase, cells sheet.Value, spent, passes float64) {
		if u, began := used[p]; began {
			s.Add(sheet.String(p), cells, sheet.Fixed(u.wall.Minutes(), 1), sheet.Fixed(u.cpu.Minutes(), 1), sheet.String(u.peak.String()),
				sheet.Fixed(spent/1e9, 2), sheet.Fixed(passes, 1))
		}
	}
	for _, tuning := range []struct {
		phase           phase
		kind            kind.Kind
		trials, confirm bool
	}{
		{lambdaTrials, kind.Single, true, false}, {lambdaConfirm, kind.Single, false, true}, {pairTuning, kind.PerDirection, true, true},
		{xbaeTrials, kind.XBAE, true, false}, {xbaeConfirm, kind.XBAE, false, true},
	} {
		var cells int
		var spent, pass float64
		for _, study := range all {
			if study.Kind() != tuning.kind || len(study.Trials) < study.Wanted || tuning.confirm && !study.Confirmation.Ended() {
				continue
			}
			cells, pass = cells+1, pass+onePass(study)
			if tuning.trials {
				spent += study.Spent()
			}
			if tuning.confirm {
				spent += study.Confirmation.Spent
			}
		}
		add(tuning.phase, sheet.Int(cells), spent, spent/pass)
	}
	for _, p := range []phase{tests, pwXDTests} {
		add(p, sheet.Value{}, math.NaN(), math.NaN())
	}
	return s
}
