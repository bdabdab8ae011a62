//go:build amd64 || arm64

package mem

// Prefetch starts to load the 64 bytes from each address on, enough for nearly
// every probe. An address need not be valid.
//
//go:noescape
func Prefetch(addresses []uintptr)
