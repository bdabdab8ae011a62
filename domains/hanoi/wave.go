package hanoi

import "math/bits"

// wave is a breadth-first search at one depth. The three smallest disks tell a word's
// states apart, the next three the 64 words of a group, and the large ones the groups.
type wave struct {
	table         residues
	small, middle *wordMoves
	large         towers // a mask
	code          uint64
	// reached gathers the states that moves within a group lead to. It is empty between groups.
	reached [64]uint64
}

func newWave(disks int, table residues) *wave {
	small := min(disks, wordDisks)
	middle := min(disks-small, wordDisks)
	return &wave{
		table: table, small: newWordMoves(small), middle: newWordMoves(middle),
		large: everyDisk(disks - small - middle), code: 1,
	}
}

// advance gives the next code to the unseen neighbours of some of a group's words,
// and notes in dueNext the words that got any.
func (w *wave) advance(group towers, words uint64, dueNext []uint64) {
	here, unblocked, next := w.table[128*group:], &w.small.clear, w.code%3+1
	var layers [64]uint64
	for rest := words; rest != 0; rest &= rest - 1 {
		word := towers(bits.TrailingZeros64(rest)) % 64
		// This takes in the states of three depths ago, but they have no unseen neighbours.
		layer, moves := here.having(word, w.code), &w.middle.moves[word]
		layers[word] = layer
		w.reached[word] |= w.small.neighbours(layer)
		for pair, move := range moves {
			w.reached[(word^move)%64] |= layer & unblocked[pair]
		}
	}
	var due uint64
	for rest := words | w.middle.neighbours(words); rest != 0; rest &= rest - 1 {
		word := towers(bits.TrailingZeros64(rest)) % 64
		due |= here.mark(word, w.reached[word], next) << word
		w.reached[word] = 0
	}
	dueNext[group] |= due

	var moves [6]towers
	group.moves(w.large, &moves)
	for pair, move := range &moves {
		there, due := w.table[128*(group^move):], uint64(0)
		for rest := words & w.middle.clear[pair]; rest != 0; rest &= rest - 1 {
			word := towers(bits.TrailingZeros64(rest)) % 64
			due |= there.mark(word, layers[word]&unblocked[pair], next) << word
		}
		dueNext[group^move] |= due
	}
}
