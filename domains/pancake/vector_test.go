package pancake

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lambdatune/lambdatune/domains/internal/perm"
	"github.com/lambdatune/lambdatune/solver"
)

// This runs every path that the processor has.
func TestEveryPathFlipsAsDefined(t *testing.T) {
	t.Logf("paths: %v", paths)
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		n := 2 + random.IntN(24)
		p, err := New(random.Perm(n), random.Perm(n))
		if err != nil {
			t.Fatal(err)
		}
		if n <= 16 {
			checkFlips[[1]uint64](t, p, random)
		} else {
			checkFlips[[2]uint64](t, p, random)
		}
	}
}

func checkFlips[S shortState](t *testing.T, p *Puzzle, random *rand.Rand) {
	t.Helper()
	n := len(p.start)
	ignored, stack, last := random.IntN(n+1), random.Perm(n), random.IntN(n+1)
	short := shortSpace[S]{newGaps(p, ignored)}
	node := func(stack []int, move int) solver.Node[S] {
		toGoal, toStart := short.estimate(stack)
		return solver.Node[S]{State: perm.Pack[S](stack), Cost: 1, ToGoal: toGoal, ToStart: toStart, Move: uint8(move)}
	}
	var want []solver.Node[S]
	for flip := 2; flip <= n; flip++ {
		if flipped := slices.Clone(stack); flip != last {
			slices.Reverse(flipped[:flip])
			want = append(want, node(flipped, flip))
		}
	}
	from := node(stack, last)
	for _, path := range paths {
		if got := onPath(path, p, short, ignored).Successors(&from, nil); !slices.Equal(got, want) {
			t.Fatalf("path %d, gap-%d in %s, from %v after %d:\n got %v\nwant %v",
				path, ignored, p, stack, last, got, want)
		}
	}
}
