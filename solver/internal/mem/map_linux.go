package mem

import "golang.org/x/sys/unix"

// remap moves page tables, not data, so growth never holds two large copies.
func remap(old []byte, size int, _ Account) ([]byte, error) {
	if len(old) >= hugePage || old != nil && size < hugePage {
		return unix.Mremap(old, size, unix.MREMAP_MAYMOVE)
	}
	// A block that becomes large is replaced, so that it starts on a huge page.
	grown, err := mapPages(size)
	if err != nil {
		return nil, err
	}
	if size >= hugePage {
		_ = unix.Madvise(grown, unix.MADV_HUGEPAGE) // a refusal costs only speed
	}
	move(grown, old)
	return grown, nil
}
