//go:build !amd64

package pancake

import "unsafe"

var paths = []path{portable}

func flipAll(*flipPlan, *targets, unsafe.Pointer, unsafe.Pointer) int {
	panic("pancake: this processor has no vector path")
}

func shiftAll(*flipPlan, *targets, unsafe.Pointer, unsafe.Pointer) int {
	panic("pancake: this processor has no vector path")
}
