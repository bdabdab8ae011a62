//go:build !linux

package mem

import "runtime/debug"

// remap copies within Go's heap. Both copies exist for a moment, so the old one
// is charged a second time until it is collected.
func remap(old []byte, size int, account Account) ([]byte, bool) {
	if account != nil {
		if !account.Reserve(int64(len(old))) {
			return nil, false
		}
		defer account.Release(int64(len(old)))
	}
	if size >= 64*hugePage {
		debug.FreeOSMemory() // drop earlier copies first
	}
	grown := make([]byte, size)
	copy(grown, old)
	return grown, true
}

func unmap([]byte) {}
