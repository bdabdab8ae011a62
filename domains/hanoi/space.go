package hanoi

import (
	"math/bits"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
)

// moves writes the six pairs of pegs' moves, in the order 01, 02, 03, 12, 13, 23.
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
	residues     [2][2]residues // of the large disks, then the small; to the goal, then the start
}

// parts returns the large disks and the small ones, each as a puzzle of their own.
func (s *space) parts(state towers) [2]towers {
	return [2]towers{towers(uint64(state) >> (s.shift & 63)), state & s.small}
}

func (s *space) Estimate(state [1]uint64) (toGoal, toStart solver.Cost) {
	disks := s.parts(s.disks)
	for i, part := range s.parts(towers(state[0])) {
		toGoal += s.residues[i][0].distance(part, disks[i])
		toStart += s.residues[i][1].distance(part, disks[i])
	}
	return toGoal, toStart
}

func (s *space) Successors(from *solver.Node[[1]uint64], buffer []solver.Node[[1]uint64]) []solver.Node[[1]uint64] {
	var moves [6]towers
	state := towers(from.State[0])
	state.moves(s.disks, &moves)
	otherDisks := ^towers(uint64(3) << (2 * from.Move) >> 2)
	parts := s.parts(state)
	var codes [2][2]uint64
	for i, part := range &parts {
		codes[i] = [2]uint64{s.residues[i][0].code(part), s.residues[i][1].code(part)}
	}
	buffer = slices.Grow(buffer, len(moves))[:len(moves)]
	count := 0
	for _, move := range &moves {
		next := &buffer[count]
		next.State[0] = uint64(state ^ move)
		next.Cost, next.Move = 1, uint8(bits.TrailingZeros32(uint32(move))/2+1)
		// The disk that moves is in one part, and the other keeps its distances.
		i, shift := 0, s.shift
		if move&s.small != 0 {
			i, shift = 1, 0
		}
		part, tables, before := parts[i&1]^move>>(shift&31), &s.residues[i&1], &codes[i&1]
		next.ToGoal = from.ToGoal + change(before[0], tables[0].code(part))
		next.ToStart = from.ToStart + change(before[1], tables[1].code(part))
		if move&otherDisks != 0 {
			count++
		}
	}
	return buffer[:count]
}
