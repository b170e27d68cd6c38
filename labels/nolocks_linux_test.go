package labels

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"catchword/internal/testkit"
)

// withoutLocks makes flock fail as on a Lustre mount, for the test's own thread, which ends with the test.
func withoutLocks(t *testing.T) {
	runtime.LockOSThread()
	filter := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS},
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: unix.SYS_FLOCK, Jf: 1},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ERRNO | uint32(unix.ENOSYS)},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ALLOW},
	}
	program := &unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	check(t, unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0))
	if _, _, errno := unix.Syscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER,
		uintptr(unsafe.Pointer(program))); errno != 0 {
		testkit.SkipOutsideCI(t, errno)
	}
}

func TestADiskWithoutLocksIsReadButNotWritten(t *testing.T) {
	path := newPath(t)
	check(t, os.WriteFile(path, testkit.Must(os.ReadFile("testdata/format1.db")), 0o644))
	withoutLocks(t)
	s := testkit.Must(OpenReadOnly(path))
	expectSample(t, s)
	check(t, s.Close())
	for _, path := range []string{path, path + ".new"} {
		if _, err := Open(path); !errors.Is(err, ErrNoLocks) {
			t.Errorf("opening %s for writing gives %v", path, err)
		}
	}
	if left := testkit.Must(os.ReadDir(filepath.Dir(path))); len(left) != 1 {
		t.Errorf("the folder has %v", left)
	}
}
