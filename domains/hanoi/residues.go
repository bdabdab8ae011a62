package hanoi

import (
	"slices"

	"github.com/lambdatune/lambdatune/solver"
)

// residues holds each state's distance modulo 3, which is enough, as a move changes
// it by at most 1. A state's code is 1 more than that, or 0 until it is reached. Each
// 64 states have a word of their codes' low bits, and then one of the high bits.
type residues []uint64

func (r residues) code(state towers) uint64 {
	word := state / 64 * 2
	return r[word]>>(state%64)&1 + 2*(r[word+1]>>(state%64)&1)
}

// having returns the states of a word that have this code.
func (r residues) having(word towers, code uint64) uint64 {
	return (r[2*word] ^ (code&1 - 1)) & (r[2*word+1] ^ (code>>1 - 1))
}

// mark gives a code to those states of a word that have none. It returns 1 if there were any, else 0.
func (r residues) mark(word towers, states, code uint64) uint64 {
	low, high := r[2*word], r[2*word+1]
	states &^= low | high
	r[2*word], r[2*word+1] = low|states&-(code&1), high|states&-(code>>1)
	return (states | -states) >> 63
}

// change returns by how much the distance grows between neighbours with these codes.
func change(from, to uint64) solver.Cost {
	return changes[(to-from)%uint64(len(changes))]
}

// changes is indexed by the difference of two codes, which wraps around if negative.
var changes = [8]solver.Cost{1: 1, 2: -1, 8 - 1: -1, 8 - 2: 1}

// distance counts the moves down to the target, the one state with no nearer neighbour.
func (r residues) distance(state, disks towers) (distance solver.Cost) {
	var moves [6]towers
	for {
		state.moves(disks, &moves)
		nearer := slices.IndexFunc(moves[:], func(move towers) bool {
			return change(r.code(state), r.code(state^move)) < 0
		})
		if nearer < 0 {
			return distance
		}
		state ^= moves[nearer]
		distance++
	}
}
