package machine

import "golang.org/x/sys/unix"

const maxRSSUnit = 1

func physicalMemory() int64 {
	bytes, _ := unix.SysctlUint64("hw.memsize") // every macOS has it
	return int64(bytes)
}
