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
	file   string
	ids    *ids
	blocks [][]edge
	count  int
	// Loops are left out, and so are closed arcs: those that cost closedFrom or more, if that is above 0.
	loops, closed int
	closedFrom    float64
	// decimals is the most that any cost has, and dearest the highest cost.
	decimals    int
	dearest     float64
	dearestLine int

	directed bool
	// reason says why it is directed or not, unless nothing does. columns says how a table was read.
	reason, columns string
	notes           []string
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

func (l *edgeList) warnf(format string, args ...any) {
	l.notes = append(l.notes, "warning: "+fmt.Sprintf(format, args...))
}

// add takes an edge of the scanner's line, whose cost is at least 0.
func (l *edgeList) add(s *scanner, from, to node, cost float64) error {
	switch {
	case math.IsInf(cost, 1) || l.closedFrom > 0 && cost >= l.closedFrom:
		l.closed++
		return nil
	case cost > 1e30:
		return s.errorf("the cost %g is over the limit of 1e30; if it marks a closed road, --columns closed=%[1]g "+
			"leaves out all that cost so much", cost)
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
	for l.decimals < mostDecimals && !isWhole(float64(cost*math.Pow10(l.decimals))) { // unfused
		l.decimals++
	}
	if cost > l.dearest {
		l.dearest, l.dearestLine = cost, s.number
	}
	last := &l.blocks[len(l.blocks)-1]
	*last, l.count = append(*last, edge{from, to, math.Abs(cost)}), l.count+1
	return nil
}

// halve makes an undirected graph of a list in which each arc is followed by its mirror image.
func (l *edgeList) halve() {
	for i, block := range l.blocks { // a full block's length is even
		for j := range len(block) / 2 {
			block[j] = block[2*j]
		}
		l.blocks[i] = block[:len(block)/2]
	}
	l.count, l.directed = l.count/2, false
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
