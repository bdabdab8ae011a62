package machine

import "testing"

func TestOnlyASmallHeapGetsMoreGarbage(t *testing.T) {
	for live, want := range map[uint64]int{0: 100, 4 << 20: 100, 8 << 20: 50, 20 << 20: 20, 64 << 30: 20} {
		if got := gcPercent(live); got != want {
			t.Errorf("%d bytes: %d%%, want %d%%", live, got, want)
		}
	}
}
