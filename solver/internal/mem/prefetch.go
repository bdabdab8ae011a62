//go:build amd64 || arm64

package mem

// Prefetch starts to load the cache line of each address. An address need not be valid.
//
//go:noescape
func Prefetch(addresses []uintptr)
