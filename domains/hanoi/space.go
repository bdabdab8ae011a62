package hanoi

import (
	"math/bits"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
)

// moves returns the six pairs of pegs' moves, in the order 01, 02, 03, 12, 13, 23.
// Each is the bits to toggle in the state, or 0 if both pegs are empty.
func (t towers) moves(disks towers, moves *[6]towers) {
	const lowBits = 0x55555555
	present := disks & lowBits
	low, high := t&present, t>>1&present
	on0, on1, on2, on3 := present&^(low|high), low&^high, high&^low, low&high
	// The smallest disk on either peg moves to the other one.
	smallest := func(onEither towers) towers { return onEither & -onEither }
	moves[0], moves[1], moves[2] = smallest(on0|on1), smallest(on0|on2)*2, smallest(on0|on3)*3
	moves[3], moves[4], moves[5] = smallest(on1|on2)*3, smallest(on1|on3)*2, smallest(on2|on3)
}

// space's Node.Move is the number of the disk that moved, from 1. Moving it
// again leads nowhere new.
type space struct {
	disks, small towers // masks
	shift        uint
	distances    [2][2][]uint8 // to the goal, then the start; large disks, then small
}

func (s *space) Estimate(state [1]uint64) (toGoal, toStart solver.Cost) {
	large, small := state[0]>>(s.shift&63), towers(state[0])&s.small
	return solver.Cost(s.distances[0][0][large]) + solver.Cost(s.distances[0][1][small]),
		solver.Cost(s.distances[1][0][large]) + solver.Cost(s.distances[1][1][small])
}

func (s *space) Successors(from *solver.Node[[1]uint64], buffer []solver.Node[[1]uint64]) []solver.Node[[1]uint64] {
	var moves [6]towers
	towers(from.State[0]).moves(s.disks, &moves)
	otherDisks := ^towers(uint64(3) << (2 * from.Move) >> 2)
	buffer = slices.Grow(buffer, len(moves))[:len(moves)]
	count := 0
	for _, move := range &moves {
		next := &buffer[count]
		next.State[0] = from.State[0] ^ uint64(move)
		next.Cost, next.Move = 1, uint8(bits.TrailingZeros32(uint32(move))/2+1)
		next.ToGoal, next.ToStart = s.Estimate(next.State)
		if move&otherDisks != 0 {
			count++
		}
	}
	return buffer[:count]
}
