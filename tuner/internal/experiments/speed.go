package main

import (
	"context"
	"fmt"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// speed compares the time inside searches with the peers'.
func (l *lab) speed(ctx context.Context) ([]sheet.Sheet, error) {
	workloads, err := l.workloads(ctx)
	if err != nil {
		return nil, err
	}
	overLab := l.timedSheet("Nanoseconds per expansion, beside the lab's BAE*",
		"domain", "searches", "expansions each", "ours, W = 1", "the lab's", "faster by", "target", "peak MiB", "the lab's peak", "ours, W = 1.7")
	overWarthog := l.timedSheet("Beside warthog's A*, with diagonals of √2 and W = 1",
		"domain", "solver", "expansions per search", "ns per expansion", "faster by", "µs per search", "faster per search by")
	for _, w := range workloads {
		if !l.only.MatchString(w.name) {
			continue
		}
		l.progressf("speed: %s", w.name)
		set, err := l.writeLines(instanceFile, w.instances)
		if err == nil {
			err = l.besideLab(ctx, w, set, &overLab)
		}
		if err == nil && w.warthog != nil {
			err = l.besideWarthog(ctx, w, set, &overWarthog)
		}
		if err != nil {
			return filled(overLab, overWarthog), fmt.Errorf("%s: %w", w.name, err)
		}
	}
	var setup, scaling sheet.Sheet
	if l.only.MatchString("set-up") {
		setup, err = l.setupCosts(ctx)
	}
	if err == nil && l.only.MatchString("jobs") {
		scaling, err = l.scaling(ctx)
	}
	return filled(overLab, overWarthog, setup, scaling), err
}

func (l *lab) besideLab(ctx context.Context, w workload, set string, table *sheet.Sheet) error {
	runs, err := byTurns(l.rounds, w.bae,
		l.solving(ctx, w.flags+" -w 1 --lambda 1", "--instances", set),
		l.solving(ctx, w.flags+" -w 1.7 --lambda 0.3981", "--instances", set))
	if err != nil {
		return err
	}
	peer, ours, awkward := runs[0], runs[1], runs[2]
	if err := ours.agreeWith(peer, 0); err != nil {
		return err
	}
	table.Add(sheet.String(w.name), sheet.Int(len(ours[0].costs)), ours.expansionsPerSearch().middle(0),
		ours.nanosPerExpansion().spread(0), peer.nanosPerExpansion().spread(0), peer.nanosPerExpansion().over(ours.nanosPerExpansion()).spread(1),
		sheet.Int(w.target), ours.peakMiB().middle(0), peer.peakMiB().middle(0), awkward.nanosPerExpansion().spread(0))
	return nil
}

func (l *lab) besideWarthog(ctx context.Context, w workload, set string, table *sheet.Sheet) error {
	flags := w.flags + " --diagonal sqrt2 -w 1 --algorithm "
	runs, err := byTurns(l.rounds, w.warthog, l.solving(ctx, flags+"wa", "--instances", set), l.solving(ctx, flags+"wbae --lambda 1", "--instances", set))
	if err != nil {
		return err
	}
	peer := runs[0]
	for i, name := range []string{"warthog", "wa", "wbae"} {
		own := runs[i]
		if err := own.agreeWith(peer, warthogTolerance); err != nil {
			return fmt.Errorf("%s beside warthog: %w", name, err)
		}
		table.Add(sheet.String(w.name), sheet.String(name), own.expansionsPerSearch().middle(0),
			own.nanosPerExpansion().spread(0), peer.nanosPerExpansion().over(own.nanosPerExpansion()).spread(2),
			own.microsPerSearch().spread(0), peer.microsPerSearch().over(own.microsPerSearch()).spread(2))
	}
	return nil
}

// setupCosts times searches that stop after 1 and after 300 expansions.
func (l *lab) setupCosts(ctx context.Context) (sheet.Sheet, error) {
	l.progressf("speed: set-up")
	costs := l.timedSheet("Microseconds per short search", "domain", "1 expansion", "300 expansions", "share of set-up")
	workspace := solver.NewWorkspace(nil)
	defer workspace.Release()
	for _, row := range [][2]string{{"stp", "md"}, {"pancake", "gap-2"}, {"hanoi", "pdb-8+4"}, {"mazes", "octile"}} {
		set, err := new(instances.Loader).Load(domains.Name(row[0]), instances.Tuning)
		if err != nil {
			return costs, err
		}
		stoppingAt := func(limit int64) entrant { return searchingHere(ctx, workspace, set, row[1], limit, 20) }
		if _, err := stoppingAt(300)(); err != nil { // builds the databases
			return costs, err
		}
		runs, err := byTurns(l.rounds, stoppingAt(1), stoppingAt(300))
		if err != nil {
			return costs, err
		}
		bare, short := runs[0].microsPerSearch(), runs[1].microsPerSearch()
		costs.Add(sheet.String(row[0]), bare.spread(1), short.spread(1), bare.over(short).spread(2))
	}
	return costs, nil
}

func (l *lab) scaling(ctx context.Context) (sheet.Sheet, error) {
	l.progressf("speed: jobs")
	scaling := l.timedSheet("Seconds for a whole command", "solve", "one job", "two jobs", "gain")
	for _, flags := range []string{
		"--domain stp --heuristic md -w 1.5 --lambda 0.3981 --instances random:100",
		"--domain mazes -w 1.7 --lambda 0.3981 --instances random:300",
	} {
		runs, err := byTurns(l.rounds, l.solving(ctx, flags), l.solving(ctx, flags+" --jobs 2"))
		if err != nil {
			return scaling, err
		}
		one, two := runs[0].wall(), runs[1].wall()
		scaling.Add(sheet.String(flags), one.spread(2), two.spread(2), one.over(two).spread(2))
	}
	return scaling, nil
}
