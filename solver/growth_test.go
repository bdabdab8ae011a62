package solver

import (
	"math/rand/v2"
	"testing"
)

// A tight budget makes the index take smaller steps than doubling, and at last fill up.
func TestGrowthKeepsEveryStateUnderItsNumber(t *testing.T) {
	for _, limit := range []int64{300 << 10, 7 << 20, 19 << 20} {
		workspace := NewWorkspace(NewBudget(limit))
		t.Cleanup(workspace.Release)
		var hashed table[[2]uint64]
		if !hashed.init(workspace, 0) {
			t.Fatalf("no table fits %d bytes", limit)
		}
		random := rand.New(rand.NewPCG(1, uint64(limit)))
		var states [][2]uint64
		for hashed.count < hashed.capacity || hashed.grow(t.Context()) {
			state := [2]uint64{random.Uint64(), uint64(len(states))}
			hashed.probe(&state, hash(&state), true)
			states = append(states, state)
		}
		if int64(len(states))*64 < limit {
			t.Errorf("only %d states fit %d bytes", len(states), limit)
		}
		for want, state := range states {
			if got, marks := hashed.probe(&state, hash(&state), false); marks == nil || got != handle(want) {
				t.Fatalf("in %d bytes, state %d of %d is found as %d (%v)", limit, want, len(states), got, marks)
			}
		}
	}
}
