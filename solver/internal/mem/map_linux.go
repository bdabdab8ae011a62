package mem

import "golang.org/x/sys/unix"

// remap moves page tables, not data, so growth never holds two large copies.
func remap(old []byte, size int, _ Account) ([]byte, bool) {
	if len(old) >= hugePage {
		grown, err := unix.Mremap(old, size, unix.MREMAP_MAYMOVE)
		return grown, err == nil
	}
	// A small block is replaced, so that the large one starts on a huge page.
	grown, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, false
	}
	if size >= hugePage {
		_ = unix.Madvise(grown, unix.MADV_HUGEPAGE) // a refusal costs only speed
	}
	if old != nil {
		copy(grown, old)
		unmap(old)
	}
	return grown, true
}

func unmap(block []byte) {
	_ = unix.Munmap(block) // fails only for a block that remap did not return
}
