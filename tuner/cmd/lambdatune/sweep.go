package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner"
	"github.com/lambdatune/lambdatune/tuner/internal/selection"
	"github.com/lambdatune/lambdatune/tuner/internal/terminal"
)

var sweepCommand = command{
	name: "sweep", summary: "measure each tuned value over its range", resumes: true,
	about: `Measures each tuned value over its range, on the whole tuning set, while the others stay at
their tuned values or as near as is permitted. For a study of several values, it says what is lost
when each is put back to its default. The results are stored for the report, and never change λ*.`,
	example: "lambdatune sweep --domain hanoi -w 2 --values 0,0.1,1/W",
	define: func(flags *pflag.FlagSet) action {
		var s sweepFlags
		s.chosen.define(flags)
		flags.Lookup("size").Usage = "board (3x6) or number of pancakes or disks (default: all)"
		s.chosen.defineStudies(flags)
		flags.Var(many(&s.plan.Parameters, parseWord[string]), "parameter",
			"the values to sweep, by name, like lambda,gamma (default: all, unless --values is given)")
		flags.StringArrayVar(&s.plan.Values, "values", nil,
			"measure this `list` in place of a range: 0,0.1,1/W for λ, or gamma=0.9,1; may be repeated")
		flags.Var(one(&s.plan.Points, "int", within(2, tuner.MaxTrials)), "points",
			"values to spread over a range, beside the tuned one, the default and the fixed policies (default 11)")
		flags.Var(one(&s.plan.Cap, "multiple", parseSweepCap), "cap",
			"give a value up, with a lower bound, at this multiple of the tuned values' work, or none (default 5)")
		s.sets.define(flags, &s.chosen, "")
		flags.Lookup("instances").Usage = "where the tuning set is now, if it has moved"
		s.runner.define(flags, &s.sets)
		s.runner.defineUnchanged(flags)
		s.db.defineWritable(flags)
		s.resources.define(flags, &s.sets)
		s.out.defineShown(flags)
		return s.run
	},
}

type sweepFlags struct {
	plan      tuner.SweepPlan
	chosen    cellFlags
	sets      setFlags
	runner    runnerFlags
	db        database
	resources resources
	out       output
}

func parseSweepCap(text string) (float64, error) {
	if strings.EqualFold(text, "none") {
		return math.Inf(1), nil
	}
	times, err := strconv.ParseFloat(strings.TrimSuffix(strings.ToLower(text), "x"), 64)
	if err != nil || !(times > 1) {
		return 0, errors.New("give a multiple of the tuned values' work that is above 1, like 20, or none")
	}
	return times, nil
}

func (s *sweepFlags) run(ctx context.Context, c console) error {
	defer s.runner.close()
	if err := s.completePlan(ctx, c); err != nil {
		return err
	}
	var swept []studies.Study
	err := s.resources.with(c, func(options tuner.Options) error {
		options.RunnerUnchanged = s.runner.unchanged
		return s.db.update(ctx, func(db *studies.DB) (err error) {
			swept, err = tuner.Sweep(ctx, db, s.plan, options)
			return err
		})
	})
	if err != nil && !errors.Is(err, tuner.ErrIncomplete) {
		return err
	}
	return errors.Join(err, s.write(c, swept))
}

func (s *sweepFlags) completePlan(ctx context.Context, c console) (err error) {
	s.plan.Runner, err = s.runner.open(&s.sets)
	if err = cmp.Or(err, s.out.prepareFor(&s.sets, s.db.path)); err != nil {
		return err
	}
	s.sets.Home = (&selection.Source{DB: s.db.path}).Home()
	s.plan.Sets, s.plan.Instances = s.sets.tell(c), s.sets.spec
	cells, err := s.chosen.cells()
	if err != nil {
		return err
	}
	found, err := cells.Studies(ctx, s.db.path)
	if err != nil {
		return err
	}
	for i := range found {
		s.plan.Cells = append(s.plan.Cells, found[i].Cell)
	}
	for _, name := range cells.Absent(studies.Table(found)) {
		c.notef("warning: there is no λ* for %s", name)
	}
	return nil
}

func (s *sweepFlags) write(c console, swept []studies.Study) error {
	var tables []sheet.Sheet
	for i := range swept {
		points, losses := swept[i].SweepTables()
		for _, t := range []sheet.Sheet{points, losses} {
			if len(t.Rows) > 0 {
				tables = append(tables, t)
			}
		}
	}
	return s.out.show(c, func(width terminal.Width) string { return width.Sweep(tables) }, func(w io.Writer) error {
		if s.out.format.ForPrograms() {
			return sheet.Write(w, s.out.format, studies.SweepRecords(swept))
		}
		return sheet.Write(w, s.out.format, tables...)
	})
}
