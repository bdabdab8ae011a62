package graph

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/lambdatune/lambdatune/solver"
)

// point is a node's place, in any unit.
type point struct{ x, y float64 }

func (p point) distance(q point) float64 {
	dx, dy := p.x-q.x, p.y-q.y
	return math.Sqrt(float64(dx*dx) + float64(dy*dy)) // unfused, so that all processors agree
}

// plane is the coordinates of a network's nodes.
type plane struct {
	points []point
	key    string
	// pace is the least cost per distance of any arc, a little lowered for the error of the arithmetic.
	pace float64
	// weak says that the pace is far below the usual one.
	weak  bool
	notes []string

	// extent and globe serve geo, and are worked out when first asked for.
	extent func() extent
	globe  func() (*globe, error)
}

// estimate changes by at most an arc's cost, as costs are whole: rounding down keeps that.
func (p *plane) estimate(a, b point) solver.Cost {
	return solver.Cost(min(p.pace*a.distance(b), float64(solver.MaxCost)))
}

// weakPace is the share of the mean pace under which the heuristic says little.
const weakPace = 0.25

// measure sets all but the points.
func (p *plane) measure(g *network) {
	p.extent = sync.OnceValue(func() extent { return extentOf(p.points) })
	p.globe = sync.OnceValues(func() (*globe, error) { return newGlobe(g, p.points, p.extent()) })
	var costs, distances float64
	var fastest [2]node
	p.pace = math.Inf(1)
	for from := range node(g.size()) {
		for _, a := range g.out.of(from) {
			distance := p.points[from].distance(p.points[a.to])
			costs, distances = costs+float64(a.cost), distances+distance
			if distance > 0 && float64(a.cost)/distance < p.pace {
				p.pace, fastest = float64(a.cost)/distance, [2]node{from, a.to}
			}
		}
	}
	if p.pace *= 1 - 1e-6; math.IsInf(p.pace, 1) {
		p.pace, p.weak = 0, true
		p.notes = append(p.notes,
			"warning: no arc has a length in these coordinates, so euclid is 0 everywhere; landmarks-K needs none")
	} else if usual := costs / distances; p.pace < weakPace*usual {
		p.weak = true
		p.notes = append(p.notes, fmt.Sprintf("warning: euclid is nearly useless on %s: "+
			"it must keep to the fastest arc, from %s to %s, which costs %.2g%% of the usual for its length; "+
			"correct that arc or its coordinates, or use landmarks-K", g.file,
			g.ids.name(fastest[0]), g.ids.name(fastest[1]), 100*p.pace/usual))
	}
	hash := sha256.New()
	var buffer []byte
	for chunk := range slices.Chunk(p.points, 4096) {
		for _, at := range chunk {
			buffer = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(buffer, math.Float64bits(at.x)),
				math.Float64bits(at.y))
		}
		hash.Write(buffer)
		buffer = buffer[:0]
	}
	p.key = fmt.Sprintf("%x", hash.Sum(nil)[:6])
}
