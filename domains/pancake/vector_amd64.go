package pancake

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// paths is those that this processor has. GODEBUG=cpu.avx512f=off or cpu.avx2=off takes one away.
var paths = func() []path {
	found := []path{portable}
	if cpu.X86.HasAVX2 {
		found = append(found, avx2)
	}
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VL {
		found = append(found, avx512)
	}
	return found
}()

// flipAll writes the successors of the Node at from to the Nodes at to, and returns their number.
// It needs AVX-512.
//
//go:noescape
func flipAll(plan *flipPlan, targets *targets, from, to unsafe.Pointer) int

// shiftAll is flipAll for AVX2. It may write one Node more than it returns.
//
//go:noescape
func shiftAll(plan *flipPlan, targets *targets, from, to unsafe.Pointer) int
