// Package program runs the installed programs that Catchword uses, such as
// Tesseract and OpenJPEG: each on one thread, and stopped when its context ends.
package program

import (
	"bytes"
	"context"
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

// Run returns what the program wrote to standard output.
func Run(ctx context.Context, dir, program string, args ...string) ([]byte, error) {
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
	if ctx.Err() != nil {
		return ctx.Err()
	}
	lines := strings.FieldsFunc(log, func(r rune) bool { return r == '\n' || r == '\r' })
	if len(lines) == 0 {
		return fmt.Errorf("%s failed: %w", program, err)
	}
	return fmt.Errorf("%s failed (%w): %s", program, err, strings.Join(lines[max(0, len(lines)-3):], "; "))
}
