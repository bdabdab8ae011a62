package studies_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

// tested is a database with one made-up study, in which each trial beats those before it.
type tested struct {
	*testing.T
	path   string
	db     *studies.DB
	ids    []studies.InstanceID
	runner string
}

var (
	testedCell = table.Cell{Row: table.Row{Domain: "d", Size: "1", Heuristic: "h"}, W: 2 * solver.One}
	weightedA  = studies.Contender{Algorithm: solver.WA}
	lambdaOne  = studies.Contender{Algorithm: solver.WBAE, Policy: "1", Lambda: solver.Both(solver.One)}
	lambdaW    = studies.Contender{Algorithm: solver.WBAE, Policy: "W", Lambda: solver.Both(testedCell.W)}
	noRatio    = studies.Interval{Estimate: math.NaN(), Low: math.NaN(), High: math.NaN()}
)

// tunedAfter returns λ* as it is after so many trials.
func tunedAfter(trials int) studies.Contender {
	lambda := solver.Both(solver.One / 100 * solver.Decimal(trials))
	return studies.Contender{Algorithm: solver.WBAE, Policy: studies.Tuned, Lambda: lambda}
}

func newTested(t *testing.T, trials int) tested {
	t.Helper()
	d := tested{T: t, path: filepath.Join(t.TempDir(), "tested.db")}
	d.db = open(t, d.path, studies.ReadWrite)
	plan := studies.Plan{Study: studies.Study{Cell: testedCell}}
	check(t, d.db.Register(t.Context(), []studies.Plan{plan}))
	study, err := d.db.Study(t.Context(), testedCell)
	check(t, err)
	var set []studies.Instance
	for i := range trials {
		trial := studies.Trial{Number: i, Lambda: tunedAfter(i + 1).Lambda, State: studies.Complete, Value: float64(-i)}
		check(t, d.db.AddTrial(t.Context(), &study, trial))
		set = append(set, studies.Instance{Content: fmt.Sprint("so that databases number the others differently ", i)})
	}
	for i := range 12 {
		set = append(set, studies.Instance{Domain: "d", Size: "1", Content: fmt.Sprint(i)})
	}
	d.ids, err = d.db.Intern(t.Context(), set)
	check(t, err)
	d.ids = d.ids[trials:]
	return d
}

// measures makes up what a contender takes on each instance.
func measures(c studies.Contender, m kind.Measure) (all []float64) {
	for i := range 12 {
		all = append(all, float64(100+(i+1)*(37+len(m)+int(100*c.Lambda.Forward.Float()))%89))
	}
	return all
}

// run stores the contenders' searches, and returns their scores with no ratios.
func (d tested) run(objective kind.Measure, contenders ...studies.Contender) studies.TestScores {
	test := studies.TestScores{Instances: d.ids, Runner: d.runner}
	for _, c := range contenders {
		s := studies.Score{
			Cell: testedCell, Contender: c, Fingerprint: "f", Bound: solver.GCD, Objective: objective,
			Instances: len(d.ids), Solved: len(d.ids), MeanCostRatio: 1.5, Ratio: noRatio,
		}
		setting := c.Setting(testedCell, solver.GCD)
		setting.Runner = d.runner
		for i, id := range d.ids {
			search := studies.Search{
				Instance: id, Status: solver.Solved,
				Expansions: measures(c, "")[i], Generated: int64(measures(c, kind.Generated)[i]),
			}
			check(d.T, d.db.QueueSearch(d.Context(), setting, search))
			s.MeanExpansions += search.Expansions / 12
			s.MeanGenerated += float64(search.Generated) / 12
		}
		test.Scores = append(test.Scores, s)
	}
	return test
}

func (d tested) test(contenders ...studies.Contender) tested {
	check(d.T, d.db.SaveTest(d.Context(), d.run("", contenders...)))
	return d
}

// asReleased turns the database into one of version 2, which takes the later columns for a user's.
func (d tested) asReleased() tested {
	check(d.T, d.db.Close())
	execute(d.T, d.path, `PRAGMA user_version = 2; DROP TRIGGER remove_study; DROP TABLE test_set_instances;
		DROP TABLE confirmation_instances; DROP TABLE sweep_points; DROP TABLE runner_builds`)
	d.db = open(d.T, d.path, studies.ReadWrite)
	return d
}

func (d tested) scores() []studies.Score {
	scores, err := d.db.Scores(d.Context())
	check(d.T, err)
	return scores
}

// expect holds the stored scores to a reference, to the rivals that are compared with it, and to those that are not.
func (d tested) expect(reference studies.Contender, compared []studies.Contender, others ...studies.Contender) {
	d.Helper()
	want := map[studies.Contender]studies.Interval{reference: noRatio}
	for _, c := range compared {
		want[c] = studies.PairedRatio(measures(reference, ""), measures(c, ""))
	}
	for _, c := range others {
		want[c] = noRatio
	}
	scores := d.scores()
	for _, s := range scores {
		if ratio, ok := want[s.Contender]; !ok || fmt.Sprint(ratio) != fmt.Sprint(s.Ratio) || len(scores) != len(want) {
			d.Errorf("of %d scores, %s at %v has the ratio %v; want %v",
				len(scores), s.Contender, s.Lambda, s.Ratio, want)
		}
	}
}

func TestRivalsTestedAloneAreComparedWithTheStoredReference(t *testing.T) {
	all := []studies.Contender{weightedA, lambdaOne}
	newTested(t, 3).test(tunedAfter(3), weightedA).test(weightedA, lambdaOne).expect(tunedAfter(3), all)
	newTested(t, 3).test(weightedA, lambdaOne).test(tunedAfter(3)).expect(tunedAfter(3), all)
	newTested(t, 3).test(tunedAfter(3), weightedA).asReleased().test(weightedA, lambdaOne).expect(tunedAfter(3), all)
}

func TestANewReferenceRenewsEveryRatio(t *testing.T) {
	d := newTested(t, 3).test(tunedAfter(1), weightedA).test(tunedAfter(3))
	d.expect(tunedAfter(3), []studies.Contender{weightedA})
	d.test(tunedAfter(2), lambdaOne).expect(tunedAfter(3), []studies.Contender{weightedA, lambdaOne})
}

func TestAMergeKeepsTheScoresOfTheCurrentValues(t *testing.T) {
	for _, released := range []bool{false, true} {
		for _, intoLong := range []bool{true, false} {
			t.Run(fmt.Sprintf("released %t, into the longer %t", released, intoLong), func(t *testing.T) {
				into := newTested(t, 30).test(tunedAfter(30), weightedA, lambdaOne)
				input := newTested(t, 1).test(tunedAfter(1), weightedA, lambdaW)
				if released {
					into, input = into.asReleased(), input.asReleased()
				}
				if !intoLong {
					into, input = input, into
				}
				for range 2 {
					check(t, studies.Merge(t.Context(), into.path, studies.ReadWrite, input.path))
					if released { // λ = W was compared with the other λ* alone, on instances that are not known
						into.expect(tunedAfter(30), []studies.Contender{weightedA, lambdaOne}, lambdaW)
					} else {
						into.expect(tunedAfter(30), []studies.Contender{weightedA, lambdaOne, lambdaW})
					}
				}
			})
		}
	}
}

func TestMergeAndDistributeCarryTheTestSets(t *testing.T) {
	source := newTested(t, 3).test(tunedAfter(3))
	for name, carry := range map[string]func(to string) error{
		"merge": func(to string) error { return studies.Merge(t.Context(), to, studies.ReadWrite, source.path) },
		"distribute": func(to string) error {
			shares := map[string][]table.Cell{to: {testedCell}}
			return studies.Distribute(t.Context(), source.path, studies.ReadWrite, shares)
		},
	} {
		t.Run(name, func(t *testing.T) {
			d := newTested(t, 1)
			check(t, carry(d.path), d.db.SaveScores(t.Context(), d.run("", tunedAfter(3), weightedA).Scores))
			d.expect(tunedAfter(3), []studies.Contender{weightedA})
		})
	}
}

func TestAScoreIsNotReplacedByOneThatSaysLess(t *testing.T) {
	d := newTested(t, 1).test(tunedAfter(1), weightedA)
	before, less := fmt.Sprintf("%#v", d.scores()), d.run("", tunedAfter(1), weightedA)
	less.Scores[0].MeanCostRatio = math.NaN()
	less.Scores[1].Solved, less.Scores[1].Limit, less.Scores[1].MeanExpansions = 3, 110, 109
	check(t, d.db.SaveTest(t.Context(), less))
	if after := fmt.Sprintf("%#v", d.scores()); after != before {
		t.Errorf("the scores were\n%s\nand are\n%s", before, after)
	}
}

func TestEachObjectiveHasItsOwnComparison(t *testing.T) {
	d := newTested(t, 1).test(tunedAfter(1), weightedA)
	test := d.run(kind.Generated, tunedAfter(1), weightedA)
	test.Scores[1].TestFlags, test.Scores[1].Limit = "--diagonal sqrt2", 500
	check(t, d.db.SaveTest(t.Context(), test))
	want := test.Scores[1]
	want.Ratio = studies.PairedRatio(measures(tunedAfter(1), kind.Generated), measures(weightedA, kind.Generated))
	if scores := d.scores(); len(scores) != 4 || scores[3] != want || scores[1].Ratio == want.Ratio {
		t.Errorf("the scores are\n%#v\nwant the last to be\n%#v", scores, want)
	}
}

func TestNoRatioComesFromOtherSearchesThanTheScores(t *testing.T) {
	d := newTested(t, 1).test(tunedAfter(1))
	other := d.run("", weightedA)
	other.Scores[0].MeanExpansions++
	check(t, d.db.SaveTest(t.Context(), other))
	d.expect(tunedAfter(1), nil, weightedA)
}

func TestScoresOfTwoBuildsOfARunnerAreNotCompared(t *testing.T) {
	d := newTested(t, 1)
	save := func(build string, c studies.Contender) {
		d.runner = build
		d.test(c)
	}
	save("first", tunedAfter(1))
	save("second", lambdaOne)
	d.expect(tunedAfter(1), nil, lambdaOne)
	save("second", tunedAfter(1))
	d.expect(tunedAfter(1), []studies.Contender{lambdaOne})
}

func TestATestMustListTheInstancesOfItsScores(t *testing.T) {
	d := newTested(t, 1)
	test := d.run("", weightedA)
	test.Instances = test.Instances[1:]
	if err := d.db.SaveTest(t.Context(), test); err == nil || len(d.scores()) > 0 {
		t.Errorf("error %v, and %d scores", err, len(d.scores()))
	}
}

func TestScoresAreListedAsTheyLastRan(t *testing.T) {
	var got []studies.Contender
	want := []studies.Contender{weightedA, tunedAfter(1), lambdaOne, lambdaW}
	for _, s := range newTested(t, 1).test(tunedAfter(1), lambdaW, weightedA).test(want[1:]...).scores() {
		got = append(got, s.Contender)
	}
	if !slices.Equal(got, want) {
		t.Errorf("the order is %v, want %v", got, want)
	}
}

func TestARatioThatIsSavedByItselfStays(t *testing.T) {
	d := newTested(t, 1)
	scores := d.run("", tunedAfter(1), weightedA).Scores
	scores[1].Ratio = studies.PairedRatio(measures(tunedAfter(1), ""), measures(weightedA, ""))
	check(t, d.db.SaveScores(t.Context(), scores[:1]), d.db.SaveScores(t.Context(), scores[1:]))
	d.expect(tunedAfter(1), []studies.Contender{weightedA})
}
