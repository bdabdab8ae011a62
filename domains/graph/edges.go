package graph

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
)

// edge is a line of a file, with the file's own cost.
type edge struct {
	from, to node
	cost     float64
}

// edgeList is a graph as it was read. It grows in blocks, so that it is never copied.
type edgeList struct {
	ids    *ids
	blocks [][]edge
	count  int
	loops  int
	// decimals is the most that any cost has, and dearest the highest cost.
	decimals int
	dearest  float64
	// directed is what the format says or suggests, and settled that it does say so.
	directed, settled bool
	notes             []string
	// fits fails if so many bytes are more than can be had.
	fits func(bytes int64) error
}

const (
	blockEdges = 1 << 14
	// Costs are kept to at most so many decimals.
	mostDecimals = 15
	// At the peak of loading, an edge is held as read and in both directions, and a
	// node has two offsets, its part of the graph, and room for a search over all.
	bytesPerEdge, bytesPerNode = 16 + 2*8, 28
)

// checkSize refuses a graph that is past the limits or the memory.
func (l *edgeList) checkSize(nodes, edges int64) error {
	if nodes > maxNodes || edges > maxArcs/2 {
		return fmt.Errorf("the graph is over the limit of %d nodes and %d arcs or edges; use a part of it",
			maxNodes, maxArcs/2)
	}
	return l.fits(nodes*bytesPerNode + edges*bytesPerEdge + l.ids.bytes)
}

// add takes the edge on the scanner's line.
func (l *edgeList) add(s *scanner, from, to node, costText []byte) error {
	cost := 1.0
	if costText != nil {
		var err error
		if cost, err = number(costText); err != nil {
			return s.errorf("the cost %w", err)
		}
	}
	switch {
	case cost < 0:
		return s.errorf("the cost %s is negative, and the bound needs costs of at least 0; correct or remove the line",
			costText)
	case cost > 1e30:
		return s.errorf("the cost %s is over the limit of 1e30; leave out an edge that cannot be used", costText)
	case from == to:
		l.loops++ // no path needs one
		return nil
	}
	if l.count%blockEdges == 0 {
		if err := l.checkSize(int64(l.ids.count()), int64(l.count+1)); err != nil {
			return s.errorf("%w", err)
		}
		l.blocks = append(l.blocks, make([]edge, 0, min(blockEdges, 16*(l.count+16))))
	}
	for l.decimals < mostDecimals && !isWhole(cost*math.Pow10(l.decimals)) {
		l.decimals++
	}
	last := &l.blocks[len(l.blocks)-1]
	*last, l.count, l.dearest = append(*last, edge{from, to, math.Abs(cost)}), l.count+1, max(l.dearest, cost)
	return nil
}

// isWhole allows for the error of a decimal fraction in binary.
func isWhole(x float64) bool { return math.Abs(x-math.Round(x)) <= 1e-15*x }

func (l *edgeList) all(yield func(edge) bool) {
	for _, block := range l.blocks {
		for _, e := range block {
			if !yield(e) {
				return
			}
		}
	}
}

// key identifies the nodes and edges, whatever the file's name, encoding and comments.
func (l *edgeList) key() string {
	hash := sha256.New()
	buffer := binary.LittleEndian.AppendUint32(nil, uint32(l.ids.counted))
	flush := func() {
		if len(buffer) > 1<<16 {
			hash.Write(buffer)
			buffer = buffer[:0]
		}
	}
	for _, label := range l.ids.labels {
		if buffer = binary.LittleEndian.AppendUint32(buffer, uint32(label)); label < 0 {
			buffer = append(append(buffer, l.ids.names[^label]...), '\n')
		}
		flush()
	}
	for e := range l.all {
		buffer = binary.LittleEndian.AppendUint64(buffer, uint64(e.from)<<32|uint64(e.to))
		buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(e.cost))
		flush()
	}
	hash.Write(buffer)
	return fmt.Sprintf("%dn-%x", l.ids.count(), hash.Sum(nil)[:6])
}
