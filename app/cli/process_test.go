//go:build linux

package cli

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestCtrlCLeavesWholeRows(t *testing.T) {
	besideBook(t, "0002.hocr")
	linkPages("book", 500)
	cmd := exec.Command(program, "assess", "book", "--level", "word", "--format", "json")
	out := bufio.NewReader(ok(cmd.StdoutPipe()))
	ok(0, cmd.Start())
	ok(out.Peek(1)) // it is at work, and the full pipe keeps it from finishing
	ok(0, cmd.Process.Signal(os.Interrupt))
	rows := result{out: string(ok(io.ReadAll(out)))}.rows()
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != statusInterrupted || rows[len(rows)-1]["page"] == "p499" {
		t.Errorf("it ended with %v, after %d rows", err, len(rows))
	}
}

func TestCtrlCLeavesNoFileOrProcessOfTesseract(t *testing.T) {
	slow(t, "tesseract")
	besideBook(t, "*.jpg")
	scratch := t.TempDir()
	cmd := exec.Command(program, "ocr", "book", "--lang", "eng", "-o", "read")
	cmd.Env, cmd.SysProcAttr = append(os.Environ(), "TMPDIR="+scratch), &syscall.SysProcAttr{Setpgid: true}
	ok(0, cmd.Start())
	for start := time.Now(); len(ok(filepath.Glob("read/*.hocr"))) == 0 && time.Since(start) < 3*time.Minute; {
		time.Sleep(20 * time.Millisecond)
	}
	ok(0, cmd.Process.Signal(os.Interrupt))
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != statusInterrupted {
		t.Errorf("it ended with %v", err)
	}
	if syscall.Kill(-cmd.Process.Pid, 0) == nil || len(ok(os.ReadDir(scratch))) > 0 {
		t.Error("a process or scratch file is left")
	}
	for _, file := range ok(os.ReadDir("read")) {
		wantIn(t, content(filepath.Join("read", file.Name())), "</html>")
	}
}

func TestProgressShowsOnATerminalOnly(t *testing.T) {
	slow(t, "script")
	besideBook(t, "0002.hocr")
	linkPages("book", 300)
	wantIn(t, shell(t, `script -qec "catchword assess book -o rows" /dev/null`), "Assessing", "/301")
	if got := shell(t, `catchword assess book -o rows; script -qec "catchword assess book -o rows --quiet" /dev/null`); got != "" {
		t.Errorf("printed %q", got)
	}
}

func TestAReadOnlyCollectionKeepsItsStoreInTheDataFolder(t *testing.T) {
	slow(t)
	besideBook(t)
	here := ok(os.Getwd())
	write("book/1.hocr", onePage("one"))
	write("labels.csv", "page,x0,y0,x1,y1,label\n1,0,100,100,130,noise\n")
	shell(t, `cp -L "$1" catchword; chmod a+rx .. .; mkdir -m 777 home; chmod a-w book`, program)
	t.Cleanup(func() { _ = os.Chmod(filepath.Join(here, "book"), 0o777) })
	var out string
	for _, line := range []string{"labels import book labels.csv", "labels export book"} {
		cmd := exec.Command("./catchword", strings.Fields(line)...)
		cmd.Env = []string{"HOME=" + filepath.Join(here, "home")}
		if os.Geteuid() == 0 { // for whom nothing is read-only
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
		}
		printed, err := cmd.CombinedOutput()
		out = string(printed)
		if err != nil {
			t.Fatalf("%s: %v\n%s", line, err, out)
		}
	}
	if out != content("labels.csv") || len(ok(filepath.Glob("home/.local/share/catchword/stores/book-*/catchword.db"))) != 1 {
		t.Errorf("exported %q, or the store is not in the data folder", out)
	}
}
