package tesseract

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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
				"`brew install tesseract`, and on Windows install Tesseract with its training tools and add its folder to PATH",
				program, ErrMissing)
		}
	}
	return nil
}

// A scratch is a temporary folder for the files that Tesseract reads.
type scratch string

func newScratch() (scratch, error) {
	dir, err := os.MkdirTemp("", "catchword-tesseract-")
	return scratch(dir), err
}

func (s scratch) path(name string) string { return filepath.Join(string(s), name) }

func (s scratch) write(name string, data []byte) error {
	return os.WriteFile(s.path(name), data, 0o600)
}

func (s scratch) remove() { _ = os.RemoveAll(string(s)) } // nothing more can be done about it
