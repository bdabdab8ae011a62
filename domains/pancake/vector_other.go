//go:build !amd64

package pancake

import "unsafe"

const hasVectors = false

func flipAll(*flipPlan, *targets, unsafe.Pointer, unsafe.Pointer) int {
	panic("pancake: this processor has no vector path")
}
