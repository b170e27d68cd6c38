package tesseract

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

// ErrMissing is wrapped by the error for a program that is not installed.
var ErrMissing = errors.New("not installed")

// Check returns nil if Tesseract is installed, and otherwise an error that
// says how to install it.
func Check() error { return installed("tesseract") }

// CheckTuning is [Check] for the training tools as well.
func CheckTuning() error { return installed("tesseract", "lstmtraining") }

func installed(programs ...string) error {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("the program %s is %w: on Debian or Ubuntu run `sudo apt install tesseract-ocr`, on macOS "+
				"`brew install tesseract`, and on Windows install Tesseract with its training tools and add its folder to PATH", program, ErrMissing)
		}
	}
	return nil
}

// command prepares a program to run in dir on one thread: Tesseract's threads
// spin while they wait, which makes pages read side by side many times slower.
func command(ctx context.Context, dir, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "OMP_THREAD_LIMIT=1")
	cmd.WaitDelay = time.Second
	return cmd
}

// run returns what the program wrote to standard output.
func run(ctx context.Context, dir, program string, args ...string) ([]byte, error) {
	var out, log bytes.Buffer
	cmd := command(ctx, dir, program, args...)
	cmd.Stdout, cmd.Stderr = &out, &log
	if err := cmd.Run(); err != nil {
		return nil, failure(ctx, program, err, log.String())
	}
	return out.Bytes(), nil
}

// failure explains why a program stopped, in its own last words.
func failure(ctx context.Context, program string, err error, log string) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	lines := strings.FieldsFunc(log, func(r rune) bool { return r == '\n' || r == '\r' })
	if len(lines) == 0 {
		return fmt.Errorf("%s failed: %w", program, err)
	}
	return fmt.Errorf("%s failed (%w): %s", program, err, strings.Join(lines[max(0, len(lines)-3):], "; "))
}
