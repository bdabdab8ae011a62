package runner

import "syscall"

// ownGroup also has the kernel end the child if the tuner is killed.
func ownGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
