//go:build unix

package labels

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"catchword/internal/testkit"
)

// The test binary is its own victim: with one of these variables set to a
// store, it works on that store instead of running tests.
func TestMain(m *testing.M) {
	for variable, work := range map[string]func(string) error{
		"LABELS_WORK": workUntilKilled, "LABELS_FILL": fillTheDisk, "LABELS_GUEST": openAsGuest,
	} {
		if path := os.Getenv(variable); path != "" {
			if err := work(path); err != nil {
				fmt.Fprintln(os.Stderr, err)
				os.Exit(1)
			}
			return
		}
	}
	m.Run()
}

func child(variable, path string) *exec.Cmd {
	cmd := exec.Command(testkit.Must(os.Executable()))
	cmd.Env, cmd.Stderr = append(os.Environ(), variable+"="+path), os.Stderr
	return cmd
}

// The work is a fixed series of steps: single labels, imports and models.
// stepsDone tells from a store's totals how far it has come, and returns -1 if
// they are those of no whole number of steps.
func stepSize(step int) (labels, models int) {
	switch step % 5 {
	case 2:
		return 700, 0
	case 4:
		return 0, 1
	}
	return 1, 0
}

func stepsDone(s *Store) int {
	labels, models := testkit.Must(s.Counts()).Labels, len(testkit.Must(s.Models()))
	step := 0
	for ; labels > 0 || models > 0; step++ {
		l, m := stepSize(step)
		labels, models = labels-l, models-m
	}
	if labels != 0 || models != 0 {
		return -1
	}
	return step
}

func modelOf(id int) []byte { return bytes.Repeat([]byte{byte(id)}, 60_000) }

func workUntilKilled(path string) error {
	fmt.Println(0) // so that some kills land in making and opening the store
	s, err := Open(path)
	if err != nil {
		return err
	}
	for step := stepsDone(s); ; step++ {
		if n, _ := stepSize(step); n > 0 {
			err = s.Do(labelling(testkit.Must(s.Counts()).Labels, n))
		} else {
			_, err = s.AddModel(nil, modelOf(len(testkit.Must(s.Models()))+1))
		}
		if err != nil {
			return err
		}
		fmt.Println(step + 1)
	}
}

func TestKillsLoseNothingAcknowledged(t *testing.T) {
	kills := 200
	if testing.Short() {
		kills = 20
	}
	random := rand.New(rand.NewPCG(3, 4))
	var path string
	var acknowledged, total int
	for kill := range kills {
		if kill%10 == 0 {
			path, total, acknowledged = newPath(t), total+acknowledged, 0
		}
		cmd := child("LABELS_WORK", path)
		lines := bufio.NewScanner(testkit.Must(cmd.StdoutPipe()))
		check(t, cmd.Start())
		for n, wait := 0, random.IntN(6); lines.Scan(); n++ {
			acknowledged = max(acknowledged, testkit.Must(strconv.Atoi(lines.Text())))
			if n == wait {
				time.Sleep(time.Duration(random.IntN(4000)) * time.Microsecond)
				check(t, cmd.Process.Kill())
			}
		}
		if err := cmd.Wait(); cmd.ProcessState.Exited() {
			t.Fatalf("the worker ended by itself: %v", err)
		}
		s, err := OpenReadOnly(path)
		if errors.Is(err, os.ErrNotExist) && acknowledged == 0 {
			continue
		}
		check(t, err)
		done := stepsDone(s)
		if done != acknowledged && done != acknowledged+1 {
			t.Fatalf("after kill %d the store has %d steps, but %d were acknowledged", kill, done, acknowledged)
		}
		acknowledged = done
		expectWork(t, s)
		check(t, s.Close())
		list, _ := listBackups(path)
		for _, b := range list {
			check(t, sound(b.path))
		}
	}
	total += acknowledged
	if total < kills {
		t.Errorf("only %d steps were done", total)
	}
}

func expectWork(t *testing.T, s *Store) {
	t.Helper()
	i := 0
	for _, name := range testkit.Must(s.Pages()) {
		for _, l := range testkit.Must(s.Page(name)).Labels {
			if l != noise(i) {
				t.Fatalf("label %d is %+v", i, l)
			}
			i++
		}
	}
	models := testkit.Must(s.Models())
	for _, m := range models {
		if !bytes.Equal(testkit.Must(s.Model(m.ID)), modelOf(m.ID)) {
			t.Fatalf("model %d has changed", m.ID)
		}
	}
	if i != testkit.Must(s.Counts()).Labels || testkit.Must(s.CurrentModel()) != len(models) {
		t.Fatalf("there are %d labels and %d models, which the store does not know", i, len(models))
	}
}

// fillTheDisk stands in for a full disk with a limit on the size of files,
// which needs no privilege and fails the same writes.
func fillTheDisk(path string) error {
	var room syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_FSIZE, &room); err != nil {
		return err
	}
	full := room
	full.Cur = 8 << 10
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &full); err != nil {
		return err
	}
	if _, err := Open(path); err == nil || errors.Is(err, ErrDamaged) || len(testkit.Must(os.ReadDir(filepath.Dir(path)))) > 0 {
		return fmt.Errorf("making a store without room gives %w, or leaves a file", err)
	}
	for _, full.Cur = range []uint64{100 << 10, 260 << 10, 300 << 10} { // in growing the file, and in writing to it
		if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &room); err != nil {
			return err
		}
		s := testkit.Must(Open(path))
		saved := testkit.Must(s.Counts()).Labels
		err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &full)
		for ; err == nil; saved += 100 {
			err = s.Do(labelling(saved, 100))
		}
		saved -= 100
		undo, _ := s.History()
		if !strings.Contains(err.Error(), "not saved") || errors.Is(err, ErrDamaged) || testkit.Must(s.Counts()).Labels != saved ||
			undo == labelling(saved, 0).Name {
			return fmt.Errorf("with %d labels saved the store shows %+v and %q, after %w", saved, testkit.Must(s.Counts()), undo, err)
		}
		if err := errors.Join(syscall.Setrlimit(syscall.RLIMIT_FSIZE, &room), s.Do(labelling(saved, 100)), s.Close()); err != nil {
			return fmt.Errorf("once there is room again: %w", err)
		}
	}
	return nil
}

func TestAFullDisk(t *testing.T) {
	path := newPath(t)
	check(t, child("LABELS_FILL", path).Run())
	s := open(t, path)
	expectWork(t, s)
	if testkit.Must(s.Counts()).Labels < 300 {
		t.Errorf("the store has %+v", testkit.Must(s.Counts()))
	}
}

func openAsGuest(path string) error {
	// The administrator may write anywhere, so give that up.
	if err := os.Chdir(filepath.Dir(path)); err != nil {
		return err
	}
	if os.Geteuid() == 0 {
		if err := syscall.Setuid(65534); err != nil {
			return err
		}
	}
	for _, name := range []string{filepath.Base(path), "new.db"} {
		if _, err := Open(name); !errors.Is(err, ErrReadOnly) {
			return fmt.Errorf("opening %s for writing gives %w", name, err)
		}
	}
	return sound(filepath.Base(path))
}

func TestAReadOnlyFolder(t *testing.T) {
	path := newPath(t)
	check(t, open(t, path).Close())
	check(t, errors.Join(os.Chmod(path, 0o444), os.Chmod(filepath.Dir(path), 0o555)))
	err := child("LABELS_GUEST", path).Run()
	check(t, errors.Join(err, os.Chmod(filepath.Dir(path), 0o755)))
}
