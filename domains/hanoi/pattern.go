package hanoi

import (
	"context"
	"math/bits"
)

// pattern names a database: the distances of so many disks to a target.
type pattern struct {
	disks  int
	target towers
}

func (p pattern) states() int { return 1 << (2 * p.disks) }

// bytes includes the sets that build needs, or later the room that the garbage
// collector keeps beside live memory.
func (p pattern) bytes() int64 { return int64(p.states()) * 11 / 8 }

// wordDisks is the number of smallest disks whose states fill a word of a bit set.
const wordDisks = 3

// wordMoves applies the rules to 64 states at once.
type wordMoves struct {
	// within gives, by the place and value of a byte of a set, the states that one
	// move of a small disk leads to.
	within [8][256]uint64
	// clear gives, by pair of pegs, the states with no small disk on either.
	clear [6]uint64
}

func newWordMoves(disks int) *wordMoves {
	w := new(wordMoves)
	var moves [6]towers
	for state := range everyDisk(disks) + 1 {
		state.moves(everyDisk(disks), &moves)
		var neighbours uint64
		for pair, move := range moves {
			if neighbours |= 1 << (state ^ move); move == 0 {
				w.clear[pair] |= 1 << state
			}
		}
		row, bit := &w.within[state/8], 1<<(state%8)
		for lower := range bit {
			row[bit|lower] = row[lower] | neighbours
		}
	}
	return w
}

// build searches breadth first, over bit sets.
func (p pattern) build(ctx context.Context) ([]uint8, error) {
	small := min(p.disks, wordDisks)
	rules, large, words := newWordMoves(small), everyDisk(p.disks-small), max(p.states()/64, 1)
	distances := make([]uint8, p.states())
	seen, reached, next := make([]uint64, words), make([]uint64, words), make([]uint64, words)
	reached[p.target/64] = 1 << (p.target % 64)
	var moves [6]towers
	for depth, left := uint8(0), len(distances); left > 0; depth++ {
		for word, layer := range reached {
			if word%(1<<16) == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if layer &^= seen[word]; layer == 0 {
				continue
			}
			seen[word] |= layer
			left -= bits.OnesCount64(layer)
			for rest := layer; rest != 0; rest &= rest - 1 {
				distances[64*word+bits.TrailingZeros64(rest)] = depth
			}
			var neighbours uint64
			for place := range rules.within {
				neighbours |= rules.within[place][uint8(layer>>(8*place))]
			}
			next[word] |= neighbours
			towers(word).moves(large, &moves)
			for pair, move := range &moves {
				next[towers(word)^move] |= layer & rules.clear[pair]
			}
		}
		// What stays in the old set is all seen, so it needs no clearing.
		reached, next = next, reached
	}
	return distances, nil
}
