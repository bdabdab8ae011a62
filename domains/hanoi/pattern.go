package hanoi

import (
	"context"

	"github.com/lambdatune/lambdatune/solver"
)

// pattern names a database: the distances of so many disks to a target.
type pattern struct {
	disks  int
	target towers
}

// bytes is what a database holds, which for the smallest is a few pages.
func (p pattern) bytes() int64 { return max(16*int64(p.words()), 16<<10) }

func (p pattern) words() int { return 1 << (2 * max(p.disks-wordDisks, 0)) }

// build returns the residues outside Go's heap, which would keep their address
// space for good, and end the process if it were refused more.
func (p pattern) build(ctx context.Context, budget *solver.Budget) (table residues, free func(), err error) {
	groups := (p.words() + 63) / 64
	sets, freeSets, ok := solver.Allocate[uint64](budget, 2*groups)
	if !ok {
		return nil, nil, errNoMemory
	}
	defer freeSets()
	if table, free, ok = solver.Allocate[uint64](budget, 2*p.words()); !ok {
		return nil, nil, errNoMemory
	}
	if err := p.fill(ctx, table, sets[:groups], sets[groups:]); err != nil {
		free()
		return nil, nil, err
	}
	return table, free, nil
}

// fill searches breadth first, and requires zeros. due has a bit for each word with
// states at this depth, and dueNext for the next.
func (p pattern) fill(ctx context.Context, table residues, due, dueNext []uint64) error {
	const wordsPerPage, wordsPerCheck = 512, 1 << 16
	for i := 0; i < len(table); i += wordsPerPage {
		if i%wordsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		table[i] = 0 // a new page that is read before it is written faults twice
	}
	w, first := newWave(p.disks, table), p.target/64
	table[2*first], due[first/64] = 1<<(p.target%64), 1<<(first%64)
	for more := true; more; w.code = w.code%3 + 1 {
		more = false
		for group, words := range due {
			if group%(wordsPerCheck/64) == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			if words != 0 {
				w.advance(towers(group), words, dueNext)
				due[group], more = 0, true
			}
		}
		due, dueNext = dueNext, due
	}
	return nil
}
