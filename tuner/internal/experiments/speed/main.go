// Speed times the solver beside other solvers, XBAE* beside WBAE*, and the loading of large graphs.
package main

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
)

type benchmark struct {
	harness.Env
	// direction, aij and warthog are the peers' programs, or empty.
	direction, aij, warthog string
	rounds                  int
	long                    bool
}

func main() {
	var b benchmark
	pflag.StringVar(&b.direction, "peer", "", "the `direction` binary of SPL-BGU/BiHS-Direction-Choosing")
	pflag.StringVar(&b.aij, "hanoi-peer", "", "the `aij` binary of SPL-BGU/BiHS-Consistent-F2E")
	pflag.StringVar(&b.warthog, "warthog", "", "the `warthog` binary of ShortestPathLab/warthog-core")
	pflag.IntVar(&b.rounds, "rounds", 3, "how often each side of a timing runs")
	pflag.BoolVar(&b.long, "long", false, "take the docs' larger puzzle sets, and a graph whose files take 2 GiB")
	harness.Main(&b.Env, map[string]harness.Experiment{"speed": b.speed, "xbae": b.xbae, "graphs": b.graphs})
}

// instanceFile holds the instances of the workload at hand.
const instanceFile = "bench-instances.txt"

// solving runs our solver on instanceFile, on one thread.
func (b *benchmark) solving(ctx context.Context, flags string, args ...string) harness.Side {
	args = append(args, "--instances", b.Path(instanceFile))
	return func() (harness.Timing, error) {
		searches, usage, err := harness.RunCSV(ctx, b.Program, "solve --jobs 1 "+flags, args...)
		timing := harness.Timing{Usage: usage}
		timing.AddSolved(searches)
		return timing, err
	}
}

// speed compares the time inside searches with the peers'.
func (b *benchmark) speed(ctx context.Context) ([]sheet.Sheet, error) {
	workloads, err := b.workloads(ctx)
	if err != nil {
		return nil, err
	}
	bae := harness.TimedSheet("Beside the authors' BAE*, at W = 1", b.rounds, "instances", "searches",
		"expansions each", "ns per expansion", "the authors'", "faster by", "peak MiB", "the authors' peak")
	warthog := harness.TimedSheet("Beside warthog's A*, with diagonals of √2 and W = 1", b.rounds, "instances",
		"solver", "expansions per search", "ns per expansion", "faster by", "µs per search", "faster per search by")
	for _, w := range workloads {
		if !b.Chosen(w.name) {
			continue
		}
		b.Logf("%s", w.name)
		_, err := b.WriteLines(instanceFile, w.instances)
		if err == nil {
			err = b.besideBAE(ctx, w, &bae)
		}
		if err == nil && w.warthog != nil {
			err = b.besideWarthog(ctx, w, &warthog)
		}
		if err != nil {
			return []sheet.Sheet{bae, warthog}, fmt.Errorf("%s: %w", w.name, err)
		}
	}
	return []sheet.Sheet{bae, warthog}, nil
}

func (b *benchmark) besideBAE(ctx context.Context, w workload, table *sheet.Sheet) error {
	runs, err := harness.ByTurns(b.rounds, w.bae, b.solving(ctx, w.flags+" -w 1 --lambda 1"))
	if err != nil {
		return err
	}
	peer, ours, nanos := runs[0], runs[1], harness.NanosPerExpansion
	if err := sameCosts(ours, peer, 0); err != nil {
		return err
	}
	table.Add(sheet.String(w.name), sheet.Int(len(ours[0].Costs)), harness.ExpansionsPerSearch.Of(ours).Median(0),
		nanos.Of(ours).Spread(0), nanos.Of(peer).Spread(0), nanos.Ratio(peer, ours).Spread(1),
		harness.PeakMiB.Of(ours).Median(0), harness.PeakMiB.Of(peer).Median(0))
	return nil
}

func (b *benchmark) besideWarthog(ctx context.Context, w workload, table *sheet.Sheet) error {
	flags := w.flags + " --diagonal sqrt2 -w 1 --algorithm "
	runs, err := harness.ByTurns(b.rounds, w.warthog,
		b.solving(ctx, flags+"wa"), b.solving(ctx, flags+"wbae --lambda 1"))
	if err != nil {
		return err
	}
	peer, nanos, micros := runs[0], harness.NanosPerExpansion, harness.MicrosPerSearch
	for i, name := range []string{"warthog", "wa", "wbae"} {
		own := runs[i]
		if err := sameCosts(own, peer, warthogTolerance); err != nil {
			return fmt.Errorf("%s beside warthog: %w", name, err)
		}
		table.Add(sheet.String(w.name), sheet.String(name), harness.ExpansionsPerSearch.Of(own).Median(0),
			nanos.Of(own).Spread(0), nanos.Ratio(peer, own).Spread(2),
			micros.Of(own).Spread(0), micros.Ratio(peer, own).Spread(2))
	}
	return nil
}

// sameCosts compares the cost of each instance in each round, within a relative tolerance.
func sameCosts(ours, peer harness.Timings, tolerance float64) error {
	for round, theirs := range peer {
		costs := ours[round].Costs
		if len(costs) != len(theirs.Costs) || len(costs) == 0 {
			return fmt.Errorf("we report %d searches, and the peer %d", len(costs), len(theirs.Costs))
		}
		for i, cost := range costs {
			agree := math.Abs(cost-theirs.Costs[i]) <= tolerance*cost // false for NaN
			if !agree {
				return fmt.Errorf("our optimal cost of instance %d is %v, and the peer's %v",
					i+1, cost, theirs.Costs[i])
			}
		}
	}
	return nil
}

// xbae compares the time of an expansion in short searches, where what a search costs once weighs most.
func (b *benchmark) xbae(ctx context.Context) ([]sheet.Sheet, error) {
	table := harness.TimedSheet("XBAE* beside WBAE* on Hanoi with pdb-10+2, at the shipped values", b.rounds,
		"w", "expansions per search", "WBAE*'s", "ns per expansion", "WBAE*'s ns", "slower by")
	_, _, err := harness.Run(ctx, b.Program,
		"instances", "--domain", "hanoi", "--instances", "random:300", "-o", b.Path(instanceFile))
	for _, w := range []string{"1.5", "1.7", "2", "3", "5", "10"} {
		if err != nil || !b.Chosen("hanoi "+w) {
			continue
		}
		flags := "--domain hanoi --heuristic pdb-10+2 --lambda builtin -w " + w + " --algorithm "
		var runs []harness.Timings
		runs, err = harness.ByTurns(b.rounds, b.solving(ctx, flags+"xbae"), b.solving(ctx, flags+"wbae"))
		if err == nil {
			size, nanos := harness.ExpansionsPerSearch, harness.NanosPerExpansion
			table.Add(sheet.String(w), size.Of(runs[0]).Median(0), size.Of(runs[1]).Median(0),
				nanos.Of(runs[0]).Median(0), nanos.Of(runs[1]).Median(0), nanos.Ratio(runs[0], runs[1]).Spread(2))
		}
	}
	return []sheet.Sheet{table}, err
}

// graphs times whole processes that load a generated road network for one short search.
func (b *benchmark) graphs(ctx context.Context) ([]sheet.Sheet, error) {
	loads := harness.TimedSheet("Loading generated roads", b.rounds, "nodes", "seconds", "peak MiB")
	sizes := []int{240_000, 2_400_000}
	if b.long {
		sizes = append(sizes, 24_000_000)
	}
	for _, nodes := range sizes {
		name := fmt.Sprint("load ", nodes)
		if !b.Chosen(name) {
			continue
		}
		b.Logf("%s", name)
		err := b.InScratch(func(folder string) error {
			return b.load(ctx, filepath.Join(folder, "roads"), nodes, &loads)
		})
		if err != nil {
			return []sheet.Sheet{loads}, err
		}
	}
	return []sheet.Sheet{loads}, nil
}

func (b *benchmark) load(ctx context.Context, roads string, nodes int, table *sheet.Sheet) error {
	if _, _, err := harness.Run(ctx, b.Program, "roads", "--nodes", strconv.Itoa(nodes), "-o", roads); err != nil {
		return err
	}
	if _, err := b.WriteLines(instanceFile, []string{"1 13"}); err != nil {
		return err
	}
	runs, err := harness.ByTurns(b.rounds, b.solving(ctx, "--domain graph --heuristic euclid -w 1 --lambda 1",
		"--graph", roads+".gr", "--coordinates", roads+".co"))
	if err != nil {
		return err
	}
	if costs := runs[0][0].Costs; len(costs) != 1 || math.IsNaN(costs[0]) {
		return fmt.Errorf("a short search on %d nodes was not solved; is memory short?", nodes)
	}
	table.Add(sheet.Int(nodes), harness.Seconds.Of(runs[0]).Spread(2), harness.PeakMiB.Of(runs[0]).Median(0))
	return nil
}
