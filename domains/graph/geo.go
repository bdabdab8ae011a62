package graph

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/lambdatune/lambdatune/solver"
)

// globe is the heuristic geo: the nodes' places on a sphere, and a pace that no arc beats between them.
// Stored searches rest on every constant and step that lead to it.
type globe struct {
	places []vector
	// pace is a cost per radian, a little lowered for the error of the arithmetic.
	pace  float64
	notes []string

	charging sync.Mutex
	charged  bool
}

// estimate changes by at most an arc's cost, as costs are whole: rounding down keeps that.
func (g *globe) estimate(a, b vector) solver.Cost {
	return solver.Cost(min(g.pace*a.angle(b), float64(solver.MaxCost)))
}

// charge counts the places against the budget of the first search that has room for them.
func (g *globe) charge(budget *solver.Budget) error {
	const bytesPerPlace = 24
	g.charging.Lock()
	defer g.charging.Unlock()
	if g.charged = g.charged || budget.Reserve(bytesPerPlace*int64(len(g.places))); !g.charged {
		return errNoMemory
	}
	return nil
}

// extent is what tells the unit of coordinates.
type extent struct {
	// x and y are the largest, signs ignored.
	x, y  float64
	whole bool
}

func extentOf(points []point) extent {
	e := extent{whole: true}
	for _, at := range points {
		e.x, e.y = max(e.x, math.Abs(at.x)), max(e.y, math.Abs(at.y))
		e.whole = e.whole && at.x == math.Trunc(at.x) && at.y == math.Trunc(at.y)
	}
	return e
}

// degree returns a degree in the coordinates' unit.
func (e extent) degree() float64 {
	if e.whole && (e.x > 360 || e.y > 90) {
		return 1e6
	}
	return 1
}

// fits reports whether x can be the longitude, from -180 to 180 or from 0 to 360, and y the latitude.
func (e extent) fits() bool { return e.x <= 360*e.degree() && e.y <= 90*e.degree() }

func (e extent) swapped() extent { return extent{e.y, e.x, e.whole} }

// looksLikeDegrees leaves out what fits but is mostly planar: the unit square, and whole numbers up to
// UTM's ten million metres.
func (e extent) looksLikeDegrees() bool {
	if e.whole {
		return e.fits() && max(e.x, e.y) > 1e7
	}
	return e.fits() && max(e.x, e.y) > 1
}

const swapAdvice = "put the longitude first, or name the columns lon and lat in a header"

// newGlobe places the nodes of g, and finds their pace.
func newGlobe(g *network, points []point, e extent) (*globe, error) {
	if !e.fits() {
		problem := fmt.Sprintf("geo needs longitudes and latitudes, in degrees or whole millionths of a degree, "+
			"but x reaches ±%.10g and y ±%.10g; ", e.x, e.y)
		if e.swapped().fits() {
			return nil, errors.New(problem + "if they are swapped, " + swapAdvice + "; if planar, choose euclid")
		}
		return nil, errors.New(problem + "choose euclid, which takes planar coordinates in any unit")
	}
	degree, places := e.degree(), make([]vector, len(points))
	for n, at := range points {
		places[n] = onSphere(at.x/degree, at.y/degree)
	}
	placed := func(n node) vector { return places[n] }
	sample := sampleArcs(g, places)
	if len(sample) == 0 {
		return &globe{places: places, notes: []string{
			"warning: no arc has a length in these coordinates, so geo is 0 everywhere; landmarks-K needs none",
		}}, nil
	}
	var notes []string
	if degree > 1 && !e.looksLikeDegrees() {
		notes = append(notes, "geo takes these whole coordinates for millionths of a degree; if planar, choose euclid")
	}
	given := pacesOf(sample, placed)
	swapped := func(n node) vector { return onSphere(points[n].y/degree, points[n].x/degree) }
	if e.swapped().fits() && pacesOf(sample, swapped).fitFarBetterThan(given) {
		notes = append(notes, fmt.Sprintf("warning: longitude and latitude may be swapped, as the costs of %s fit "+
			"far better that way; if so, %s; if the costs take degrees as planar, choose euclid", g.file, swapAdvice))
	}
	pace, fastest := fitPace(g, places, given.low())
	// The usual pace is taken anew, since nodes that were drawn together tell less.
	usual := max(given.median(), pacesOf(sample, placed).median())
	if pace == 0 || pace < weakPace*usual {
		notes = append(notes, fmt.Sprintf("warning: geo is nearly useless on %s: it must keep to %.2g%% of the usual "+
			"cost for a length, because of arcs like that from %s to %s; correct them or their coordinates, "+
			"or use landmarks-K", g.file, 100*pace/usual, g.ids.name(fastest.from), g.ids.name(fastest.to)))
	}
	return &globe{places: places, pace: pace * (1 - 1e-5), notes: notes}, nil
}

// link is an arc with the node that it leaves.
type link struct {
	from node
	arc
}

// pace is infinite for an arc with no length.
func (l link) pace(from, to vector) float64 {
	if angle := from.angle(to); angle > 0 {
		return float64(l.cost) / angle
	}
	return math.Inf(1)
}

// sampleArcs returns some thousand arcs that have a length and a cost, spread evenly, or none if there is none.
func sampleArcs(g *network, places []vector) (sample []link) {
	const size = 2048
	stride := len(g.out.arcs)/size | 1
	for from := range node(g.size()) {
		for i, a := range g.out.of(from) {
			due := (g.out.first[from]+uint32(i))%uint32(stride) == 0 || len(sample) == 0
			if due && a.cost > 0 && places[from].angle(places[a.to]) > 0 {
				sample = append(sample, link{from, a})
			}
		}
	}
	return sample
}

// paces are the costs per radian of a sample of arcs, in rising order.
type paces []float64

func pacesOf(sample []link, place func(node) vector) paces {
	all := make(paces, len(sample))
	for i, l := range sample {
		all[i] = l.pace(place(l.from), place(l.to))
	}
	slices.Sort(all)
	return all
}

// low is the pace of the fastest kind of road, a few odd arcs aside.
func (p paces) low() float64    { return p[len(p)/32] }
func (p paces) median() float64 { return p[len(p)/2] }

// fitFarBetterThan compares how closely the same arcs' costs follow their lengths under two readings.
func (p paces) fitFarBetterThan(other paces) bool {
	const enough, notable = 32, 0.05
	spread, otherSpread := 1-p.low()/p.median(), 1-other.low()/other.median()
	return len(p) >= enough && otherSpread > notable && spread < otherSpread/2
}
