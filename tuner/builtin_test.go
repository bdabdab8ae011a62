package tuner_test

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
)

func TestRetuningGivesTheBuiltinTable(t *testing.T) {
	var sets tuner.Sets
	study := func(domain domains.Name, heuristic string, w float64, tunes solver.Algorithm, perDirection bool) tuner.Study {
		set, err := sets.Load(domain, "", instances.Tuning)
		if err != nil {
			t.Fatal(err)
		}
		test, err := sets.KeepApart(set, "")
		if err != nil {
			t.Fatal(err)
		}
		return tuner.Study{Set: set, TestSet: test, Heuristic: heuristic, W: solver.Round(w), Tunes: tunes, PerDirection: perDirection, Seed: 1}
	}
	wanted := []tuner.Study{
		study(domains.Hanoi, "pdb-10+2", 2, solver.WBAE, false),
		study(domains.Pancake, "gap-1", 2, solver.WBAE, false),
		study(domains.Pancake, "gap", 2, solver.WBAE, true),
		study(domains.Pancake, "gap", 2, solver.XBAE, false),
	}
	_, err := sets.Enlarge(t.Context(), wanted, nil, tuner.Options{})
	for i := range wanted {
		err = cmp.Or(err, sets.AddConfirm(&wanted[i], "", 0, nil))
	}
	if err != nil {
		t.Fatal(err)
	}
	retuned := studies.Table(tune(t, openDB(t), 2, wanted...).Studies)
	for _, study := range wanted {
		tuned, errTuned := retuned.Lookup(study.Cell())
		shipped, errShipped := slices.Concat(table.Builtin(), table.BuiltinXBAE()).Lookup(study.Cell())
		if err := cmp.Or(errTuned, errShipped); err != nil {
			t.Fatal(err)
		}
		ours, theirs := tuned.Origin, shipped.Origin
		if tuned.Values() != shipped.Values() || ours.Fingerprint != theirs.Fingerprint || ours.Method != theirs.Method ||
			math.Abs(ours.MeanExpansions-theirs.MeanExpansions) > 1e-6 || ours.Confirmed.Known != theirs.Confirmed.Known {
			t.Errorf("%s: tuned %+v, %+v; shipped %+v, %+v", tuned.Cell, tuned.Values(), ours, shipped.Values(), theirs)
		}
	}
}

func TestTheBuiltinTableHasOnlyStudiesOfTheDefaultSetUp(t *testing.T) {
	for _, entry := range slices.Concat(table.Builtin(), table.BuiltinXBAE()) {
		o := entry.Origin
		enlarged := entry.Kind().Wide() && strings.HasPrefix(o.TuningSet, string(instances.Tuning)+":")
		if o.Incomplete != "" || o.Trials != entry.Kind().Trials() || o.Seed != 1 || o.Protocol != string(tuner.Fast) ||
			o.TuningSet != string(instances.Tuning) && !enlarged || o.Confirmed.Known == "" {
			t.Errorf("%s comes from %+v", entry.Cell, o)
		}
	}
}
