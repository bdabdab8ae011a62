package hanoi

// wordDisks is the number of smallest disks whose states fill a word of a bit set.
const wordDisks = 3

// wordMoves applies the rules to 64 states at once.
type wordMoves struct {
	// within gives, by the place and value of a byte of a set, the states that one
	// move of a small disk leads to.
	within [8][256]uint64
	// clear gives, by pair of pegs, the states with no small disk on either.
	clear [6]uint64
	// moves gives each state's moves.
	moves [64][6]towers
}

func newWordMoves(disks int) *wordMoves {
	w := new(wordMoves)
	for state := range everyDisk(disks) + 1 {
		moves := &w.moves[state]
		state.moves(everyDisk(disks), moves)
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

// neighbours returns the states that one move of a small disk leads to.
func (w *wordMoves) neighbours(set uint64) uint64 {
	of := func(place int) uint64 { return w.within[place][uint8(set>>(8*place))] }
	return of(0) | of(1) | of(2) | of(3) | of(4) | of(5) | of(6) | of(7)
}
