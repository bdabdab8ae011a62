package graph

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/solver"
)

// survey is a graph to be written as DIMACS files.
type survey struct {
	points []point
	arcs   []link
}

func (s survey) load(t *testing.T, direction describe.Direction) atlas {
	t.Helper()
	var edges, coordinates strings.Builder
	fmt.Fprintln(&edges, "p sp", len(s.points), len(s.arcs))
	for _, l := range s.arcs {
		fmt.Fprintln(&edges, "a", l.from+1, l.to+1, l.cost)
	}
	fmt.Fprintln(&coordinates, "p aux sp co", len(s.points))
	for n, at := range s.points {
		fmt.Fprintln(&coordinates, "v", n+1, at.x, at.y)
	}
	files := map[string]string{"g.gr": edges.String(), "g.co": coordinates.String()}
	a, err := load(&describe.Source{
		Graph: describe.GraphFiles{Edges: "g.gr", Coordinates: "g.co", Direction: direction},
		Cache: new(describe.Cache), Memory: new(describe.Memory),
		Stream: func(path string, read func(io.Reader) error) error { return read(strings.NewReader(files[path])) },
	})
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// greatCircle is the independent answer, by Vincenty's formula, in radians.
func greatCircle(a, b point) float64 {
	const radian = math.Pi / 180
	sinA, cosA := math.Sincos(a.y * radian)
	sinB, cosB := math.Sincos(b.y * radian)
	sin, cos := math.Sincos((b.x - a.x) * radian)
	return math.Atan2(math.Hypot(cosB*sin, cosA*sinB-sinA*cosB*cos), sinA*sinB+cosA*cosB*cos)
}

// lattice is a town of 30 by 30 junctions, with costs in whole metres.
func lattice(corner point) (s survey) {
	const side, step, earth = 30, 0.002, 6371e3
	for n := range node(side * side) {
		at := point{corner.x + float64(step*float64(n%side)), corner.y + float64(step*float64(n/side))}
		s.points = append(s.points, at)
		for way, to := range []node{n - 1, n - side} {
			if []node{n % side, n / side}[way] > 0 {
				metres := math.Round(earth * greatCircle(at, s.points[to]))
				s.arcs = append(s.arcs, link{n, arc{to, solver.Cost(metres)}})
			}
		}
	}
	return s
}

func mustGlobe(t *testing.T, a atlas) *globe {
	t.Helper()
	g, err := a.plane.globe()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestAnglesAreThoseOfGreatCircles(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 20000 {
		a, reach := point{540*random.Float64() - 180, 180*random.Float64() - 90}, math.Pow10(2-i%9)
		b := point{a.x + reach*random.NormFloat64(), max(-90, min(90, a.y+reach*random.NormFloat64()))}
		if i%2 == 0 {
			b = point{b.x + 180, -b.y}
		}
		got, want := onSphere(a.x, a.y).angle(onSphere(b.x, b.y)), greatCircle(a, b)
		if !(math.Abs(got-want) < 1e-14) {
			t.Fatalf("%v to %v: %g, want %g", a, b, got, want)
		}
	}
	if onSphere(180, 12) != onSphere(-180, 12) || onSphere(7, 90) != onSphere(-100, 90) {
		t.Error("the date line or a pole is not one place")
	}
}

// randomSurvey has costs in any unit, some of them 0 or far too low, and twin arcs.
func randomSurvey(random *rand.Rand) (s survey) {
	centre := []point{{-74, 41}, {180, -17}, {0, 90}, {30, -90}, {0, 0}}[random.IntN(5)]
	reach, size, inMillionths := math.Pow10(2-random.IntN(7)), 2+random.IntN(60), random.IntN(2) == 0
	for range size {
		x, y := centre.x+reach*random.NormFloat64(), centre.y+reach*random.NormFloat64()
		s.points = append(s.points, point{math.Remainder(x, 360), max(-90, min(90, y))})
	}
	pace, odd, speeds := math.Pow10(random.IntN(7))/min(1, reach/50), 2+random.IntN(200), float64(random.IntN(2)*3)
	for range 1 + random.IntN(4*size) {
		from := random.IntN(size)
		to := (from + 1 + random.IntN(size-1)) % size
		cost := pace * greatCircle(s.points[from], s.points[to]) * (1 + speeds*random.Float64())
		if random.IntN(odd) == 0 {
			cost *= float64(random.IntN(3)) / 10
		}
		s.arcs = append(s.arcs, link{node(from), arc{node(to), solver.Cost(math.Round(cost))}})
	}
	for n, at := range s.points {
		if inMillionths {
			s.points[n] = point{math.Round(at.x * 1e6), math.Round(at.y * 1e6)}
		}
	}
	return s
}

func TestGeoIsConsistentAndAdmissible(t *testing.T) {
	random, informed := rand.New(rand.NewPCG(1, 2)), 0
	const rounds = 600
	for round := range rounds {
		a := randomSurvey(random).load(t, []describe.Direction{describe.Directed, describe.Undirected}[round%2])
		g, distances, most := mustGlobe(t, a), make([]solver.Cost, a.size()), solver.Cost(0)
		for goal := range node(a.size()) {
			if err := a.dijkstra(t.Context(), []node{goal}, distances); err != nil {
				t.Fatal(err)
			}
			for from := range node(a.size()) {
				here := g.estimate(g.places[from], g.places[goal])
				if most = max(most, here); here < 0 || here > distances[from] {
					t.Fatalf("round %d: the estimate is %d, and the distance %d", round, here, distances[from])
				}
				for _, next := range a.out.of(from) {
					there := g.estimate(g.places[next.to], g.places[goal])
					if max(here-there, there-here) > next.cost {
						t.Fatalf("round %d: the estimate goes from %d to %d at cost %d", round, here, there, next.cost)
					}
				}
			}
		}
		informed += int(min(most, 1))
	}
	if informed < rounds*3/4 {
		t.Errorf("geo is more than 0 on only %d of %d graphs", informed, rounds)
	}
}

func TestAFewOddArcsDoNotWeakenGeo(t *testing.T) {
	for name, spoil := range map[string]func(*survey){
		"none":             func(*survey) {},
		"a cheap arc":      func(s *survey) { s.arcs[700].cost = 1 },
		"a free arc":       func(s *survey) { s.arcs[700].cost = 0 },
		"a misplaced node": func(s *survey) { s.points[400] = point{} },
		"a free arc at every junction": func(s *survey) {
			for n, at := range s.points {
				s.arcs = append(s.arcs, link{node(n), arc{to: node(len(s.points))}})
				s.points = append(s.points, point{at.x, at.y + 1e-4})
			}
		},
	} {
		for _, corner := range []point{{-74, 41}, {179.97, -17}, {15, 78}} {
			s := lattice(corner)
			spoil(&s)
			g := mustGlobe(t, s.load(t, describe.Undirected))
			share := float64(g.estimate(g.places[0], g.places[899])) / (6371e3 * greatCircle(s.points[0], s.points[899]))
			if share < 0.75 || name == "none" && share < 0.98 || g.notes != nil {
				t.Errorf("%s at %v: geo is %.3f of the great circle; notes %q", name, corner, share, g.notes)
			}
		}
	}
}

// Stored searches rest on these bits, which must be the same on every processor and in every release.
func TestGeoNeverChanges(t *testing.T) {
	s := lattice(point{-74, 41})
	s.arcs[700].cost, s.arcs[90].cost = 100, 0
	g := mustGlobe(t, s.load(t, describe.Directed))
	sum := math.Float64bits(g.pace)
	for _, at := range g.places {
		sum = 31*sum + math.Float64bits(at.angle(g.places[0])) + math.Float64bits(at.angle(onSphere(100, -30)))
	}
	if sum != 0x8a1833b8a5984add {
		t.Errorf("%#x", sum)
	}
}

func TestGeoSaysWhatIsWrongWithCoordinates(t *testing.T) {
	changed := func(corner point, change func(point) point) survey {
		s := lattice(corner)
		for n, at := range s.points {
			s.points[n] = change(at)
		}
		return s
	}
	swap := func(at point) point { return point{at.y, at.x} }
	scale := func(by float64) func(point) point {
		return func(at point) point { return point{math.Round(at.x * by), math.Round(at.y * by)} }
	}
	newYork, osaka := point{-74, 41}, point{135, 35}
	tunnel := lattice(newYork)
	tunnel.points = append(tunnel.points, lattice(osaka).points...)
	for _, l := range lattice(osaka).arcs {
		tunnel.arcs = append(tunnel.arcs, link{l.from + 900, arc{l.to + 900, l.cost}})
	}
	tunnel.arcs = append(tunnel.arcs, link{0, arc{900, 5}})
	for _, c := range []struct {
		survey
		heuristic, want string
	}{
		{lattice(newYork), geo, ""},
		{changed(newYork, scale(1e6)), geo, ""},
		{lattice(newYork), euclid, "--heuristic geo"},
		{changed(newYork, scale(1e6)), zero, "--heuristic geo"},
		{changed(newYork, scale(1e4)), euclid, ""},
		{changed(newYork, scale(1e4)), geo, "for millionths of a degree"},
		{lattice(point{}), euclid, ""},
		{changed(newYork, scale(1e7)), geo, "choose euclid, which takes planar"},
		{lattice(point{5000, 3000}), geo, "choose euclid, which takes planar"},
		{changed(osaka, swap), geo, "if they are swapped, put the longitude first"},
		{changed(newYork, swap), geo, "warning: longitude and latitude may be swapped"},
		{changed(newYork, scale(0)), geo, "warning: no arc has a length"},
		{tunnel, geo, "because of arcs like that from 1 to 901"},
	} {
		got := ""
		if chosen, err := (trip{atlas: c.load(t, describe.Directed)}).Task(c.heuristic); err != nil {
			got = err.Error()
		} else {
			got = strings.Join(chosen.(task).Notes(), "\n")
		}
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s from %v: got %q, want %q", c.heuristic, c.points[0], got, c.want)
		}
	}
}
