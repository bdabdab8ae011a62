package studies_test

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// dump returns all that the library reads from a database.
func dump(t *testing.T, db *studies.DB) string {
	t.Helper()
	all, err := db.Studies(t.Context())
	check(t, err)
	scores, err := db.Scores(t.Context())
	check(t, err)
	var got strings.Builder
	check(t, studies.Table(all).Write(&got, sheet.CSV), sheet.Write(&got, sheet.CSV, studies.TrialRecords(all)), sheet.Write(&got, sheet.CSV, studies.ScoreRecords(scores)))
	return got.String()
}

// testdata/v1.csv is what the release that wrote the fixture reads from it.
func TestVersion1OpensWholeBeforeAndAfterItsMigration(t *testing.T) {
	path, want := fixture(t), string(contents(t, "testdata/v1.csv"))
	reader := open(t, path, studies.ReadOnly)
	if got := dump(t, reader); got != want {
		t.Errorf("the database reads as\n%s\nwant\n%s", got, want)
	}
	touch(t, path)
	if got := dump(t, reader); got != want {
		t.Errorf("migrated under its reader, the database reads as\n%s", got)
	}
	check(t, reader.Close())
}

// testdata/v2.csv is what the version that wrote the fixture reads from it. It has a study of each
// kind, a labelled one and a runner's, with two confirmations, and tests in which one rival was capped.
func TestVersion2OpensWhole(t *testing.T) {
	path, want := released(t, 2), string(contents(t, "testdata/v2.csv"))
	read := func() string {
		db := open(t, path, studies.ReadOnly)
		all, err := db.Studies(t.Context())
		check(t, err)
		got := bytes.NewBufferString(dump(t, db))
		for i := range all {
			if all[i].Confirmation != nil {
				check(t, sheet.Write(got, sheet.CSV, all[i].FinalistSheet()))
			}
			set, err := db.TuningSet(t.Context(), &all[i])
			check(t, err)
			names := make([]string, len(set))
			for i, instance := range set {
				names[i] = instance.Name
			}
			got.WriteString(strings.Join(names, ",") + "\n")
		}
		check(t, db.Close())
		return got.String()
	}
	if got := read(); got != want || !bytes.Equal(contents(t, path), contents(t, "testdata/v2.db")) {
		t.Errorf("the database has changed, or reads as\n%s\nwant\n%s", got, want)
	}
	if touch(t, path); read() != want {
		t.Errorf("after a write, the database reads as\n%s", read())
	}
}

// testdata/v3.csv is what the version that wrote the fixture reads from it. It has a quick study with borrowed
// and given values, one under a cost limit, one of generated nodes that was confirmed on a named set, swept and
// tested with repeated timings, and two of a runner with parameters of its own, which timed out on some.
func TestVersion3OpensWhole(t *testing.T) {
	path, want := released(t, 3), string(contents(t, "testdata/v3.csv"))
	if got := dumpVersion3(t, path); got != want || !bytes.Equal(contents(t, path), contents(t, "testdata/v3.db")) {
		t.Errorf("the database has changed, or reads as\n%s\nwant\n%s", got, want)
	}
	touch(t, path)
	if got := dumpVersion3(t, path); got != want {
		t.Errorf("after a write, the database reads as\n%s", got)
	}
}

// dumpVersion3 is dump with all that version 3 stores beside its records.
func dumpVersion3(t *testing.T, path string) string {
	t.Helper()
	db, ctx := open(t, path, studies.ReadOnly), t.Context()
	all, err := db.Studies(ctx)
	check(t, err, db.ReadSweeps(ctx, all))
	got := bytes.NewBufferString(dump(t, db))
	check(t, sheet.Write(got, sheet.CSV, studies.SweepRecords(all)))
	for i := range all {
		s := &all[i]
		fmt.Fprintf(got, "%s: budget spent %t, runner %q of build %q\n",
			s.Cell, s.BudgetSpent, s.RunnerHash, s.RunnerBuild)
		for _, values := range s.Start {
			fmt.Fprintln(got, "starts from", s.Kind().Describe(values))
		}
		for _, trial := range s.Trials {
			if trial.Results != "" || trial.Allowed > 0 {
				fmt.Fprintf(got, "trial %d: results %q, allowed %g\n", trial.Number, trial.Results, trial.Allowed)
			}
		}
		if s.Confirmation != nil {
			check(t, sheet.Write(got, sheet.CSV, s.FinalistSheet()))
		}
		fresh, err := db.FreshInstances(ctx, s)
		check(t, err)
		for _, instance := range fresh {
			fmt.Fprintln(got, "confirmed on", instance.Name)
		}
	}
	builds, err := db.RunnerBuilds(ctx)
	check(t, err)
	for _, b := range builds {
		fmt.Fprintf(got, "%q with hash %q is build %q, repeats %t\n", b.Command, b.Hash, b.Build, b.Repeats.Bool)
	}
	scores, err := db.Scores(ctx)
	check(t, err)
	for _, s := range scores {
		fmt.Fprintf(got, "%s, %s: flags %q, limit %d\n", s.Cell, s.Contender, s.TestFlags, s.Limit)
	}
	timed := all[slices.IndexFunc(all, func(s studies.Study) bool { return s.Objective == kind.Generated })]
	tuned := scores[slices.IndexFunc(scores, func(s studies.Score) bool {
		return s.Cell == timed.Cell && s.Policy == studies.Tuned
	})]
	searches, err := db.Searches(ctx, tuned.Contender.Setting(tuned.Cell, tuned.Bound))
	check(t, err, db.Close())
	for _, id := range slices.Sorted(maps.Keys(searches)) {
		if s := searches[id]; s.Timings > 0 {
			fmt.Fprintf(got, "instance %d: %g seconds, the median of %d\n", id, s.Seconds, s.Timings)
		}
	}
	return got.String()
}
