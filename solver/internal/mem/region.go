// Package mem gives the solver memory that grows in place and that the garbage
// collector never scans, and a way to prefetch it.
package mem

import "unsafe"

const (
	smallStep = 16 << 10
	hugePage  = 2 << 20
)

// Account grants and takes back bytes.
type Account interface {
	Reserve(bytes int64) bool
	Release(bytes int64)
}

// Region is a block of memory for values without pointers.
type Region struct {
	// Account pays for the region; nil means that it is free.
	Account Account
	bytes   []byte
}

// Size returns the number of bytes held.
func (r *Region) Size() int { return len(r.bytes) }

// Free gives the memory back and leaves the region empty.
func (r *Region) Free() {
	if r.bytes == nil {
		return
	}
	unmap(r.bytes)
	if r.Account != nil {
		r.Account.Release(int64(len(r.bytes)))
	}
	r.bytes = nil
}

// Extend returns the region's first n values of type T, or false if there is no
// memory for them. Contents are kept and new memory is zero, but the region may
// move: on success, slices from earlier calls are invalid.
func Extend[T any](r *Region, n int) ([]T, bool) {
	var value T
	if size := n * int(unsafe.Sizeof(value)); size > len(r.bytes) && !r.grow(size) {
		return nil, false
	}
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(r.bytes))), n), true
}

func (r *Region) grow(size int) bool {
	step := smallStep
	if size >= hugePage/2 {
		step = hugePage
	}
	size = (size + step - 1) / step * step
	extra := int64(size - len(r.bytes))
	if r.Account != nil && !r.Account.Reserve(extra) {
		return false
	}
	grown, ok := remap(r.bytes, size, r.Account)
	if ok {
		r.bytes = grown
	} else if r.Account != nil {
		r.Account.Release(extra)
	}
	return ok
}
