//go:build amd64 || arm64

package mem

import "unsafe"

// Prefetch starts to load the 128 bytes around and after address into the cache.
//
//go:noescape
func Prefetch(address unsafe.Pointer)
