package tesseract

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"catchword/engine/tessdata"
	"catchword/internal/program"
	"catchword/internal/scratch"
)

// ErrMissing is wrapped by the error for a program that is not installed.
var ErrMissing = errors.New("not installed")

// Check returns nil if Tesseract is installed, and otherwise an error that
// says how to install it.
func Check() error { return installed("tesseract") }

// CheckTuning is [Check] for the training tools as well.
func CheckTuning() error { return installed("tesseract", "lstmtraining") }

func installed(programs ...string) error {
	for _, name := range programs {
		if _, err := program.Find(name); err != nil {
			how := program.HowToInstall("tesseract-ocr", "tesseract", "install Tesseract for Windows, with its training tools")
			return fmt.Errorf("the program %s is %w: %s; if it is in an unusual folder, name that in %s",
				name, ErrMissing, how, program.FolderVariable)
		}
	}
	return nil
}

// A workplace is a temporary folder for the files that Tesseract reads.
type workplace struct{ scratch.Folder }

func newWorkplace() (workplace, error) {
	f, err := scratch.New()
	return workplace{f}, err
}

func (s workplace) write(name string, data []byte) error {
	return os.WriteFile(s.Path(name), data, 0o600)
}

// stageModels returns options as [modelOptions] gives them, for a Tesseract that runs in the
// scratch folder. Models whose paths it could not be given are put there under plain names.
func (s workplace) stageModels(options []string) ([]string, error) {
	dir, names := options[1], strings.Split(options[3], "+")
	if program.CanPass(dir + options[3]) {
		return options, nil
	}
	for i, name := range names {
		names[i] = fmt.Sprint("model", i+1)
		if err := program.Stage(filepath.Join(dir, name+tessdata.Extension), s.Path(names[i]+tessdata.Extension)); err != nil {
			return nil, err
		}
	}
	return []string{"--tessdata-dir", ".", "-l", strings.Join(names, "+")}, nil
}
