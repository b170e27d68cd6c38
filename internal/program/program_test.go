package program

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"catchword/internal/testkit"
)

func TestRunGivesOneThreadAndItsFolder(t *testing.T) {
	testkit.Need(t, "sh")
	t.Setenv("OMP_THREAD_LIMIT", "8")
	dir := testkit.Must(filepath.EvalSymlinks(t.TempDir()))
	out, err := Run(t.Context(), dir, "sh", "-c", `echo "$OMP_THREAD_LIMIT $(pwd -P)"; echo chatter >&2`)
	if err != nil || string(out) != "1 "+dir+"\n" {
		t.Errorf("%q, %v", out, err)
	}
}

func TestFailureQuotesTheLastWords(t *testing.T) {
	testkit.Need(t, "sh")
	_, err := Run(t.Context(), "", "sh", "-c", `printf 'one\ntwo\r\nthree\nfour\n' >&2; exit 3`)
	if err == nil || !strings.HasSuffix(err.Error(), "sh failed (exit status 3): two; three; four") {
		t.Error(err)
	}
}

func TestCancellingIsNoFailureOfTheProgram(t *testing.T) {
	testkit.Need(t, "sleep")
	ctx, cancel := context.WithCancel(t.Context())
	cmd := Command(ctx, "", "sleep", "600")
	testkit.Check(t, cmd.Start())
	cancel()
	if err := Failure(ctx, "sleep", cmd.Wait(), ""); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestAHungProgramIsStoppedAndNamed(t *testing.T) {
	testkit.Need(t, "sleep")
	t.Setenv(TimeoutVariable, "10ms")
	_, err := Run(t.Context(), "", "sleep", "600")
	if err == nil || !strings.Contains(err.Error(), "sleep gave no answer") || errors.Is(err, context.DeadlineExceeded) {
		t.Error(err)
	}
}
