package perm

import "github.com/lambdatune/lambdatune/solver"

// itemBits returns the bits per item: one word holds 16 items, two hold 25, six hold 64.
func itemBits[S solver.State](state *S) uint { return uint(min(3+len(*state), 6)) }

// At returns the item at position i.
func At[S solver.State](state *S, i int) int {
	width := itemBits(state)
	word, shift := uint(i)*width/64, uint(i)*width%64
	item := (*state)[word] >> shift
	if shift+width > 64 {
		item |= (*state)[word+1] << (64 - shift)
	}
	return int(item & (1<<width - 1))
}

// Toggle writes item at the empty position i, or removes it from there.
func Toggle[S solver.State](state *S, i, item int) {
	width := itemBits(state)
	word, shift := uint(i)*width/64, uint(i)*width%64
	(*state)[word] ^= uint64(item) << shift
	if shift+width > 64 {
		(*state)[word+1] ^= uint64(item) >> (64 - shift)
	}
}

// Pack puts p into a state, position 0 in the lowest bits.
func Pack[S solver.State](p []int) S {
	var state S
	for i, item := range p {
		Toggle(&state, i, item)
	}
	return state
}

// Unpack returns the first n items of state.
func Unpack[S solver.State](state S, n int) []int {
	p := make([]int, n)
	for i := range p {
		p[i] = At(&state, i)
	}
	return p
}

// Task returns the search from start to goal in a space whose cheapest move costs 1.
func Task[S solver.State](start, goal Compact, space solver.Space[S]) solver.Task {
	problem := solver.Problem[S]{Space: space, Start: Pack[S](start.Items()), Goal: Pack[S](goal.Items()), Cheapest: 1}
	return problem.Task(func(state S) string { return Format(Unpack(state, len(start))) })
}
