package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/selection"
	"github.com/lambdatune/lambdatune/tuner/internal/terminal"
	"github.com/lambdatune/lambdatune/tuner/internal/verdict"
)

var testCommand = command{
	name: "test", summary: "compare λ* with its rivals on the test set", resumes: true,
	about: `Runs the test set with λ* and its rivals, and prints mean expansions, cost over optimum and
seconds. With "tuned" among the policies, it takes the cells that have a λ*, and refuses
instances that were tuned on. Searches are stored, and never run twice. If xbae is among the
algorithms, it runs once, with its tuned values unless told, and the others are compared with it.`,
	example: "lambdatune test --domain hanoi --heuristic pdb-10+2 -w 2 --lambda published,0,1/W",
	define: func(flags *pflag.FlagSet) action {
		t := testFlags{optima: tuner.StatedOptima}
		t.chosen.define(flags)
		t.chosen.defineFamily(flags)
		label := flags.Lookup("label")
		label.Value = one(new(string), "name", t.addLabel)
		label.Usage = "test the studies with this label (default: those with none); " +
			"repeat it to compare the first label's values with the others'"
		t.searchFlags.define(flags, selection.UsualPolicies()...)
		flags.Var(many(&t.bounds, parseChoice(allBounds)), "bound",
			"the rules that end a search, each tested in turn: gcd, plain, alb")
		flags.Var(one(&t.repeat, "int", within(0, 1000)), "repeat",
			"time each search afresh so many times, by turns and one at a time, and keep the median")
		flags.BoolVar(&t.perInstance, "per-instance", false, "write a row per search in place of the means")
		flags.Var(choice(&t.optima, tuner.StatedOptima, tuner.SearchedOptima, tuner.NoOptima), "optimum",
			"where optimal costs come from: stated takes the file's if it has any, search always solves at W = 1, "+
				"and none leaves them out")
		flags.Var(choice(&t.objective, kind.Objectives()...), "objective",
			"what to compare; also what a lone number from --runner means (default: the study's, else expansions)")
		t.sets.define(flags, &t.chosen, "the study's --test-instances, else test")
		t.split.define(flags, "the random seed of --split, and of --runner in a cell with no study")
		t.runner.define(flags, &t.sets)
		t.runner.defineUnchanged(flags)
		t.from.defineTable(flags)
		t.from.defineInterpolate(flags)
		t.from.defineWritable(flags)
		t.resources.define(flags, &t.sets)
		t.out.defineShown(flags)
		return t.run
	},
}

type testFlags struct {
	searchFlags
	split       splitFlags
	optima      tuner.Optima
	objective   kind.Measure
	labels      []string
	repeat      int
	perInstance bool
}

// addLabel lets the first label select the studies, and makes the others their rivals.
func (t *testFlags) addLabel(label string) (string, error) {
	if !slices.Contains(t.labels, label) {
		t.labels = append(t.labels, label)
	}
	t.chosen.Label = t.labels[0]
	return parseLabel(label)
}

func (t *testFlags) run(ctx context.Context, c console) error {
	defer t.runner.close()
	if err := cmp.Or(t.check(), t.out.prepareFor(&t.sets, t.from.path)); err != nil {
		return err
	}
	comparisons, err := t.comparisons(ctx, c)
	if err != nil {
		return err
	}
	if len(t.algorithms) == 1 && t.runs(solver.XBAE) && len(t.labels) < 2 {
		c.notef("note: xbae runs alone; --algorithm xbae,wbae,wa,wbia compares it with λ* and other algorithms")
	}
	said := map[string]bool{}
	for _, comparison := range comparisons {
		note := fmt.Sprintf("testing %s on the %d instances of %q",
			comparison.Cell().Row, len(comparison.Set.Instances), comparison.Set.Name)
		if !said[note] {
			said[note] = true
			c.notef("note: %s", note)
		}
	}
	var scores []studies.Score
	var detailed []studies.DetailedScore
	err = t.resources.with(c, func(options tuner.Options) error {
		options.RunnerUnchanged = t.runner.unchanged
		return t.from.update(ctx, func(db *studies.DB) (err error) {
			if !t.perInstance {
				scores, err = tuner.Test(ctx, db, comparisons, options)
				return err
			}
			detailed, err = tuner.TestPerInstance(ctx, db, comparisons, options)
			for _, s := range detailed {
				scores = append(scores, s.Score)
			}
			return err
		})
	})
	if err != nil && !errors.Is(err, tuner.ErrIncomplete) {
		return err
	}
	err = errors.Join(err, t.write(c, scores, detailed))
	c.conclude(verdict.Of(scores))
	return err
}

func (t *testFlags) comparisons(ctx context.Context, c console) (_ []tuner.Comparison, err error) {
	if t.split.share != 0 {
		if _, t.sets.spec, err = t.split.parts(t.sets.spec); err != nil {
			return nil, err
		}
	}
	return tuner.TestPlan{
		Cells: t.chosen.filter(), DB: t.from.path, Table: t.from.table, Instances: t.sets.spec, Sets: t.sets.tell(c),
		Algorithms: t.algorithms, Policies: t.policies, Values: t.values,
		RivalLabels: t.labels[min(1, len(t.labels)):], Interpolate: *t.from.interpolate, Repeat: t.repeat,
		Bounds: t.bounds, Limit: t.limit, Optima: t.optima, Objective: t.objective,
		Runner: t.outside, Seed: t.split.seed,
	}.Comparisons(ctx)
}

func (t *testFlags) write(c console, scores []studies.Score, detailed []studies.DetailedScore) error {
	if t.perInstance {
		return t.out.write(c, func(w io.Writer) error {
			return sheet.Write(w, t.out.format, studies.InstanceRecords(detailed))
		})
	}
	return t.out.show(c, func(width terminal.Width) string { return width.Scores(scores) }, func(w io.Writer) error {
		if t.out.format.ForPrograms() {
			return sheet.Write(w, t.out.format, studies.ScoreRecords(scores))
		}
		return sheet.Write(w, t.out.format, studies.ScoreTables(scores)...)
	})
}
