//go:build amd64 || arm64

package studies_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/lambdatune/lambdatune/studies"
)

// restricted runs work on a thread that restrict has changed, and that ends with it.
func restricted(t *testing.T, restrict func() error, work func()) {
	t.Helper()
	done := make(chan error)
	go func() {
		runtime.LockOSThread()
		err := restrict()
		if err == nil {
			work()
		}
		done <- err
	}()
	if err := <-done; err != nil {
		t.Skip("a thread cannot be restricted here:", err)
	}
}

// refuseLocks makes flock and fcntl's locks fail, as on a file system that has none.
func refuseLocks(errno unix.Errno) func() error {
	const (
		load, equals, answer = unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, unix.BPF_JMP | unix.BPF_JEQ, unix.BPF_RET
		call, secondArgument = 0, 24 // offsets in seccomp_data
	)
	filter := []unix.SockFilter{
		{Code: load, K: call},
		{Code: equals, K: unix.SYS_FLOCK, Jt: 4},
		{Code: equals, K: unix.SYS_FCNTL, Jf: 4},
		{Code: load, K: secondArgument},
		{Code: equals, K: unix.F_GETLK, Jt: 1},
		{Code: equals, K: unix.F_SETLK, Jf: 1},
		{Code: answer, K: unix.SECCOMP_RET_ERRNO | uint32(errno)},
		{Code: answer, K: unix.SECCOMP_RET_ALLOW},
	}
	return func() error {
		if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
			return err
		}
		program := &unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
		_, _, errno := unix.Syscall(unix.SYS_SECCOMP, unix.SECCOMP_SET_MODE_FILTER, 0, uintptr(unsafe.Pointer(program)))
		if errno != 0 {
			return errno
		}
		return nil
	}
}

// dropRoot makes permissions count.
func dropRoot() error {
	const nobody = 65534
	if _, _, errno := unix.RawSyscall(unix.SYS_SETRESUID, nobody, nobody, nobody); errno != 0 && os.Geteuid() == 0 {
		return errno
	}
	return nil
}

// crashed returns a database whose study of two trials is all in its log, in a folder that anyone may read.
func crashed(t *testing.T, suffixes ...string) string {
	t.Helper()
	live, _ := withTrials(t, 1, 2)
	path := filepath.Join(t.TempDir(), "crashed.db")
	check(t, os.Chmod(filepath.Dir(filepath.Dir(path)), 0o755))
	for _, suffix := range append(suffixes, "") {
		check(t, os.WriteFile(path+suffix, contents(t, live+suffix), 0o644))
	}
	return path
}

func wantTwoTrials(ctx context.Context, t *testing.T, path string) {
	t.Helper()
	if all, err := studies.ReadAll(ctx, path); err != nil || len(all) != 1 || len(all[0].Trials) != 2 {
		t.Errorf("%s has the studies %+v, error %v", path, all, err)
	}
}

func TestWithoutLocksWritingIsRefusedAndReadingWorks(t *testing.T) {
	for _, errno := range []unix.Errno{unix.ENOSYS, unix.ENOLCK} {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		closed, db := withTrials(t, 1, 2)
		journaled, other := withTrials(t, 1, 2)
		check(t, db.Close(), other.Close(), open(t, journaled, studies.SharedDisk).Close())
		withLog := crashed(t, "-wal", "-shm")
		_, opened := withTrials(t)
		restricted(t, refuseLocks(errno), func() {
			_, newErr := studies.Open(ctx, closed+"2", studies.ReadWrite)
			_, oldErr := studies.Open(ctx, journaled, studies.SharedDisk)
			_, studyErr := opened.Lock(&studies.Study{})
			for _, err := range []error{newErr, oldErr, studyErr} {
				if !errors.Is(err, errno) || !strings.Contains(err.Error(), "no working locks") {
					t.Errorf("%v is reported as: %v", errno, err)
				}
			}
			for _, path := range []string{closed, journaled, withLog} {
				wantTwoTrials(ctx, t, path)
			}
		})
		wantTwoTrials(ctx, t, withLog)
	}
}

func TestTheLogIsReadInAReadOnlyFolder(t *testing.T) {
	for _, suffixes := range [][]string{{"-wal"}, {"-wal", "-shm"}} {
		path := crashed(t, suffixes...)
		check(t, os.Chmod(filepath.Dir(path), 0o555))
		restricted(t, dropRoot, func() { wantTwoTrials(t.Context(), t, path) })
		check(t, os.Chmod(filepath.Dir(path), 0o755))
	}
}
