package describe

import (
	"errors"
	"fmt"
)

// ErrMemory marks a set that would not fit in the memory budget.
var ErrMemory = errors.New("too little memory")

// InstanceBytes is what an instance takes, apart from a byte for each of its items.
const InstanceBytes = 128

// Memory is the budget of one loader. Its callers give the bytes that they keep
// alive at once; it doubles them, as Go's heap does between collections. The zero
// Memory has no limit.
type Memory struct {
	Limit int64
	held  map[string]int64
	total int64
}

// Check fails unless so many bytes fit beside those that are held. what names their use.
func (m *Memory) Check(what string, bytes int64) error {
	need := 2 * (m.total + bytes)
	if m.Limit <= 0 || need <= m.Limit {
		return nil
	}
	const mebibyte = 1 << 20
	beside := ""
	if 2*m.total >= mebibyte {
		beside = " with the sets and maps before it"
	}
	return fmt.Errorf("%w: %s would need about %d MiB%s, and --memory allows %.4g MiB; "+
		"raise it, and any ulimit that holds it down, or use a smaller set",
		ErrMemory, what, (need+mebibyte-1)/mebibyte, beside, float64(m.Limit)/mebibyte)
}

// Hold records the bytes that stay in use under a key, in place of those it had before.
func (m *Memory) Hold(key string, bytes int64) {
	if m.held == nil {
		m.held = map[string]int64{}
	}
	m.total += bytes - m.held[key]
	m.held[key] = bytes
}
