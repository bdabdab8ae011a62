package machine

import "golang.org/x/sys/unix"

const maxRSSUnit = 1024

func physicalMemory() int64 {
	var info unix.Sysinfo_t
	_ = unix.Sysinfo(&info) // cannot fail with a valid pointer
	return int64(info.Totalram) * int64(info.Unit)
}
