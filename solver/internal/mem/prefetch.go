//go:build amd64 || arm64

package mem

// Prefetch starts to load two cache lines from each address on, enough for nearly
// every probe. An address need not be valid.
//
//go:noescape
func Prefetch(addresses []uintptr)
