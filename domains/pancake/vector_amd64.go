package pancake

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

var hasVectors = cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VL

// flipAll writes the successors of the Node at from to the Nodes at to, and returns their number.
//
//go:noescape
func flipAll(plan *flipPlan, targets *targets, from, to unsafe.Pointer) int
