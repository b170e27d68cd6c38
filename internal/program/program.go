// Package program runs the installed programs that Catchword uses, such as
// Tesseract and OpenJPEG: each on one thread, and stopped when its context ends or it hangs.
package program

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

// Command prepares a program to run in dir on one thread: Tesseract's threads
// spin while they wait, which makes pages read side by side many times slower.
func Command(ctx context.Context, dir, program string, args ...string) *exec.Cmd {
	if path, err := Find(program); err == nil {
		program = path
	}
	cmd := exec.CommandContext(ctx, program, args...)
	hideConsole(cmd)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "OMP_THREAD_LIMIT=1")
	cmd.WaitDelay = time.Second
	return cmd
}

// TimeoutVariable names the environment variable that replaces every time limit, with a value such as 30m.
const TimeoutVariable = "CATCHWORD_TIMEOUT"

// Limit returns a context that ends when a program has had its time, which should be many times what
// its work takes. [Failure] then says that it hung.
func Limit(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if given, err := time.ParseDuration(os.Getenv(TimeoutVariable)); err == nil && given > 0 {
		limit = given
	}
	return context.WithTimeoutCause(ctx, limit, hung(limit))
}

type hung time.Duration

func (h hung) Error() string {
	return fmt.Sprintf("gave no answer in %v and was stopped; if this computer needs longer, set %s, such as to 1h",
		time.Duration(h).Round(time.Second), TimeoutVariable)
}

// Run is [RunWithin] for work that takes a few seconds at most.
func Run(ctx context.Context, dir, program string, args ...string) ([]byte, error) {
	return RunWithin(ctx, 2*time.Minute, dir, program, args...)
}

// RunWithin returns what the program wrote to standard output, and stops it if it takes longer than limit.
func RunWithin(ctx context.Context, limit time.Duration, dir, program string, args ...string) ([]byte, error) {
	ctx, cancel := Limit(ctx, limit)
	defer cancel()
	var out, log bytes.Buffer
	cmd := Command(ctx, dir, program, args...)
	cmd.Stdout, cmd.Stderr = &out, &log
	if err := cmd.Run(); err != nil {
		return nil, Failure(ctx, program, err, log.String())
	}
	return out.Bytes(), nil
}

// Failure explains why a program stopped, in its own last words.
func Failure(ctx context.Context, program string, err error, log string) error {
	if limit := hung(0); errors.As(context.Cause(ctx), &limit) {
		return fmt.Errorf("%s %w", program, limit)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	lines := strings.FieldsFunc(log, func(r rune) bool { return r == '\n' || r == '\r' })
	if len(lines) == 0 {
		return fmt.Errorf("%s failed: %w", program, err)
	}
	return fmt.Errorf("%s failed (%w): %s", program, err, strings.Join(lines[max(0, len(lines)-3):], "; "))
}
