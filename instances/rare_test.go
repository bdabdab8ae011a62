package instances_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/instances"
)

// directedGraph returns a loader for the arcs from parent(n) to each n from 1 to count, and any more.
func directedGraph(t *testing.T, count int, parent func(int) int, more string) *instances.Loader {
	t.Helper()
	var text strings.Builder
	for n := 1; n <= count; n++ {
		fmt.Fprintln(&text, parent(n), n, 1)
	}
	path := write(t, t.TempDir(), "arcs", text.String()+more)
	return &instances.Loader{Graph: describe.GraphFiles{Edges: path, Direction: describe.Directed}}
}

func hub(int) int { return 0 }

func TestRareJoinedPairsAreDrawnEvenly(t *testing.T) {
	loader := directedGraph(t, 1<<16-2, func(n int) int { return (n - 1) / 2 }, "")
	tuning, test := load(t, loader, "graph", "tuning"), load(t, loader, "graph", "test")
	further, err := loader.Further(tuning, "fresh", 800, test)
	if err != nil {
		t.Fatal(err)
	}
	seen, steps := map[string]bool{}, 0
	for _, instance := range slices.Concat(tuning.Instances, test.Instances, further.Instances) {
		var start, goal int
		if _, err := fmt.Sscan(instance.String(), &start, &goal); err != nil {
			t.Fatal(err)
		}
		for ; goal > start; steps++ {
			goal = (goal - 1) / 2
		}
		if seen[instance.Identity()] = true; goal != start {
			t.Errorf("no path joins %s", instance)
		}
	}
	// Over all joined pairs, a path has 7.57 arcs. Drawing starts evenly would give about 2.
	if len(seen) != 1000 || steps < 7000 || steps > 8100 {
		t.Errorf("%d different pairs, with %d arcs in all", len(seen), steps)
	}
	if got := further.Fingerprint(); got != "c46859cf5aa61c64" {
		t.Errorf("the further instances have changed, to %s", got)
	}
}

func TestEveryJoinedPairIsDrawnBeforeGivingUp(t *testing.T) {
	// Beside the hub's 2,000 pairs, a cycle of three that leads to 4 and 5 in two ways has 3 + 3·2 + 1.
	loader := directedGraph(t, 2000, hub, "1 2 1\n2 3 1\n3 1 1\n1 4 1\n2 5 1\n4 5 1\n")
	const left = 2010 - 2*describe.FixedSetSize
	all := slices.Concat(load(t, loader, "graph", "test").Identities(), load(t, loader, "graph", "tuning").Identities())
	_, err := loader.Load("graph", "random:2011")
	if !errors.Is(err, instances.ErrTooFew) {
		t.Errorf("error %v", err)
	}
	further, err := loader.Further(load(t, loader, "graph", "tuning"), "fresh", 5000)
	if err != nil {
		t.Fatal(err)
	}
	all = append(all, further.Identities()...)
	slices.Sort(all)
	if different := len(slices.Compact(all)); len(further.Instances) != left || different != 2010 {
		t.Errorf("%d further pairs, and %d different ones in all", len(further.Instances), different)
	}
}

// The release bbafb6f drew these, though it could not draw the graph's test set.
func TestSetsOfRarePairsStayAsReleased(t *testing.T) {
	loader := directedGraph(t, 3000, hub, "")
	set := load(t, loader, "graph", "random:4:1")
	if got := summary(set); got != "0 1671; 0 135; 0 2367; 0 260" {
		t.Errorf("the set is %s", got)
	}
	further, err := loader.Further(set, "fresh:1", 28, load(t, loader, "graph", "test"))
	if err != nil {
		t.Fatal(err)
	}
	if got := summary(further); !strings.HasPrefix(got, "0 838; ") || !strings.HasSuffix(got, "; 0 2284") {
		t.Errorf("the further instances are %s", got)
	}
}
