package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"runtime"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

const (
	smallNetwork, middleNetwork, largestNetwork = 240_000, 2_400_000, 24_000_000
	// A short trip crosses shortReach rows and as many columns of the generator's lattice.
	shortTrips, shortReach = 2000, 12
	// The peers are compared on longTrips pairs from anywhere in the small network.
	longTrips = 30
)

// roadFiles is a generated network.
type roadFiles struct {
	nodes  int
	folder string
}

func (r roadFiles) arcs() string        { return filepath.Join(r.folder, "roads.gr") }
func (r roadFiles) coordinates() string { return filepath.Join(r.folder, "roads.co") }

// nodePair is a start and a goal, by their ids.
type nodePair struct{ from, to int64 }

// graphs measures how the domain graph scales, and compares it with the peers.
func (l *lab) graphs(ctx context.Context) ([]sheet.Sheet, error) {
	growth := l.timedSheet("Loading generated roads (the largest once), and short searches on them", "nodes", "seconds to load", "ns per node", "peak MiB", "bytes per node",
		"expansions per short search", "µs per short search")
	peers := l.timedSheet(fmt.Sprintf("%d searches at W = 1 on %d nodes", longTrips, smallNetwork),
		"solver", "expansions per search", "ns per expansion", "wbae is faster by", "µs per search", "wbae is faster per search by")
	for _, nodes := range []int{smallNetwork, middleNetwork, largestNetwork} {
		if !l.only.MatchString(fmt.Sprint("load ", nodes)) || nodes == largestNetwork && !l.largest {
			continue
		}
		l.progressf("graphs: load %d", nodes)
		if err := l.withRoads(ctx, nodes, func(r roadFiles) error { return l.timeLoading(ctx, r, &growth) }); err != nil {
			return filled(growth), err
		}
	}
	// The peers come last, and the sizes rise, since this process's peak memory counts as any later child's.
	var err error
	if l.only.MatchString("peers") {
		l.progressf("graphs: peers")
		err = l.withRoads(ctx, smallNetwork, func(r roadFiles) error { return l.besideRoadPeers(ctx, r, &peers) })
	}
	return filled(growth, peers), err
}

// withRoads generates a network, and removes it after use.
func (l *lab) withRoads(ctx context.Context, nodes int, use func(roadFiles) error) error {
	return l.inScratch(func(folder string) error {
		if _, err := execute(ctx, l.program, "roads", "--nodes", fmt.Sprint(nodes), "--seed", "1", "-o", filepath.Join(folder, "roads")); err != nil {
			return err
		}
		return use(roadFiles{nodes, folder})
	})
}

func (l *lab) writePairs(pairs []nodePair) (string, error) {
	var lines []string
	for _, p := range pairs {
		lines = append(lines, fmt.Sprint(p.from, p.to))
	}
	return l.writeLines(instanceFile, lines)
}

func (l *lab) solvingRoads(ctx context.Context, r roadFiles, algorithm, pairs string) entrant {
	return l.solving(ctx, "--domain graph --heuristic euclid -w 1 --algorithm "+algorithm, "--graph", r.arcs(), "--coordinates", r.coordinates(), "--instances", pairs)
}

// shortPairs are spread over the whole network, and alike in every size.
func (r roadFiles) shortPairs() (pairs []nodePair) {
	random, width := rand.New(rand.NewPCG(1, 1)), int64(math.Ceil(math.Sqrt(float64(r.nodes))))
	for range shortTrips {
		from := 1 + random.Int64N(int64(r.nodes)/width-shortReach)*width + random.Int64N(width-shortReach)
		pairs = append(pairs, nodePair{from, from + shortReach*width + shortReach})
	}
	return pairs
}

// timeLoading times a whole process that loads the network for one short search.
func (l *lab) timeLoading(ctx context.Context, r roadFiles, table *sheet.Sheet) error {
	pair, err := l.writePairs(r.shortPairs()[:1])
	if err != nil {
		return err
	}
	rounds := l.rounds
	if r.nodes == largestNetwork {
		rounds = 1
	}
	runs, err := byTurns(rounds, l.solvingRoads(ctx, r, "wbae --lambda 1", pair))
	if err != nil {
		return err
	}
	loads, nodes := runs[0], float64(r.nodes)
	if costs := loads[0].costs; len(costs) != 1 || math.IsNaN(costs[0]) {
		return fmt.Errorf("a short search on %d nodes was not solved; if memory is short, try --largest=false", r.nodes)
	}
	short, err := l.timeShortTrips(ctx, r)
	if err != nil {
		return err
	}
	peak := loads.peakMiB().median()
	table.Add(sheet.Int(r.nodes), loads.wall().spread(2), sheet.Fixed(loads.wall().median()*1e9/nodes, 0), sheet.Fixed(peak, 0), sheet.Fixed(peak*(1<<20)/nodes, 0),
		short.expansionsPerSearch().middle(0), short.microsPerSearch().spread(1))
	return nil
}

// timeShortTrips loads the network once more, here: in a whole process, the
// noise of loading would hide what the searches take.
func (l *lab) timeShortTrips(ctx context.Context, r roadFiles) (heats, error) {
	pairs, err := l.writePairs(r.shortPairs())
	if err != nil {
		return nil, err
	}
	loader := instances.Loader{Graph: describe.GraphFiles{Edges: r.arcs(), Coordinates: r.coordinates()}}
	set, err := loader.Load(domains.Graph, instances.Spec(pairs))
	if err != nil {
		return nil, err
	}
	workspace := solver.NewWorkspace(nil)
	defer workspace.Release()
	runtime.GC()
	runs, err := byTurns(l.rounds, searchingHere(ctx, workspace, set, "euclid", 0, 1))
	if err != nil {
		return nil, err
	}
	return runs[0], nil
}

func (l *lab) besideRoadPeers(ctx context.Context, r roadFiles, table *sheet.Sheet) error {
	trips := labPairs(r.nodes, longTrips)
	pairs, err := l.writePairs(trips)
	if err != nil {
		return err
	}
	bae, err := l.labOnRoads(ctx, r, longTrips)
	if err != nil {
		return err
	}
	gonum, err := gonumOnRoads(ctx, r, trips)
	if err != nil {
		return err
	}
	runs, err := byTurns(l.rounds, l.solvingRoads(ctx, r, "wbae --lambda 1", pairs), l.solvingRoads(ctx, r, "wa", pairs), bae, gonum)
	if err != nil {
		return err
	}
	ours := runs[0]
	for i, name := range []string{"wbae", "wa", "the lab's BAE*", "gonum's A*"} {
		other := runs[i]
		if other == nil {
			continue
		}
		if err := ours.agreeWith(other, 0); err != nil {
			return fmt.Errorf("wbae beside %s: %w", name, err)
		}
		table.Add(sheet.String(name), other.expansionsPerSearch().middle(0),
			other.nanosPerExpansion().spread(0), other.nanosPerExpansion().over(ours.nanosPerExpansion()).spread(1),
			other.microsPerSearch().spread(0), other.microsPerSearch().over(ours.microsPerSearch()).spread(1))
	}
	return nil
}
