package kind_test

import (
	"math/rand/v2"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
)

func TestEveryPointAndOpenerIsPermittedAndReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, k := range kind.All() {
		for range 2000 {
			w := []solver.Decimal{solver.One, solver.One + solver.Decimal(random.IntN(30)), solver.Round(1 + 9*random.Float64()), solver.MaxW}[random.IntN(4)]
			a, b := solver.Decimal(random.Int64N(int64(w)+1)), solver.Decimal(random.Int64N(int64(w)+1))
			cube := kind.Cube{Kind: k, Region: []kind.Region{{W: w, Max: w}, {W: w, Min: min(a, b), Max: max(a, b)}}[random.IntN(2)], Uniform: random.IntN(2) == 0}
			var point []float64
			for _, p := range k.Parameters() {
				if point = append(point, 1.4*random.Float64()-0.2); p.Choices != nil {
					point[len(point)-1] = float64(random.IntN(len(p.Choices)))
				}
			}
			start := kind.Values{Lambda: solver.Both(cube.Region.Min)}
			for _, v := range append(k.Openers(cube.Region, start), cube.Values(point)) {
				var read kind.Values
				err := v.Params(k.Algorithm(), w).Validate()
				for i, p := range k.Parameters() {
					if parseErr := p.Parse(&read, k.Words(v)[i]); parseErr != nil {
						err = parseErr
					}
				}
				if back := cube.Values(cube.Point(v)); err != nil || back != v || read != v || v.Lambda.Forward < cube.Region.Min || v.Lambda.Backward > cube.Region.Max {
					t.Fatalf("%+v: %+v comes back as %+v, and reads as %+v; error %v", cube, v, back, read, err)
				}
			}
		}
	}
}

func TestValuesBetweenTwoWeightsArePermitted(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	tuned := func(w solver.Decimal) kind.Tuned {
		edgy := func() float64 { return 2*random.Float64() - 0.5 }
		cube := kind.Cube{Kind: kind.XBAE, Region: kind.Region{W: w, Max: w}}
		return kind.Tuned{W: w, Values: cube.Values([]float64{edgy(), edgy(), edgy(), edgy(), float64(random.IntN(3))})}
	}
	for range 5000 {
		below := tuned(solver.One + solver.Decimal(random.IntN(2)*random.IntN(30_000)))
		above := tuned([]solver.Decimal{below.W + 2, below.W + 2 + solver.Decimal(random.IntN(50_000)), solver.MaxW}[random.IntN(3)])
		w := below.W + 1 + solver.Decimal(random.Int64N(int64(above.W-below.W-1)))
		if err := kind.XBAE.Between(below, above, w).Params(solver.XBAE, w).Validate(); err != nil {
			t.Fatalf("between %+v and %+v: %v", below, above, err)
		}
	}
}

func TestBetweenBlendsThePriorityButNotTheTurns(t *testing.T) {
	at := func(w, lambda, gamma, omega, share float64, turn solver.Turn) kind.Tuned {
		return kind.Tuned{W: solver.Round(w), Values: kind.Values{
			Lambda: solver.Both(solver.Round(lambda)),
			Shape:  solver.Shape{Gamma: solver.Round(gamma), Omega: solver.Round(omega), Share: solver.Round(share), Turn: turn},
		}}
	}
	// γ is at its lowest throughout; ω goes from its lowest to its highest.
	below, above := at(2, 0, 1, 2, 0, solver.Gain), at(6, 0, 1, 11, 1, solver.Fixed)
	for _, want := range []kind.Tuned{at(3, 0, 1, 3.5, 0, solver.Gain), at(5, 0, 1, 8, 1, solver.Fixed)} {
		if got := kind.XBAE.Between(below, above, want.W); got != want.Values {
			t.Errorf("at W = %s: %+v, want %+v", want.W, got, want.Values)
		}
	}
}
