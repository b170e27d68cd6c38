// Package tessdata finds Tesseract's models and reads and writes their parts.
//
// A model is one .traineddata file: a table of offsets followed by components
// such as the network, its character set and its dictionary. A component is
// read on its own, so taking the dictionary out of a model costs no more than
// the dictionary's size, and Tesseract itself need not be installed.
package tessdata

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// Extension ends the name of every model file.
const Extension = ".traineddata"

// ErrNotInstalled is wrapped by the error for a model that cannot be found.
var ErrNotInstalled = errors.New("not installed")

// A Model is one .traineddata file.
type Model struct {
	Name string // as Tesseract's -l takes it, such as "frk" or "script/Fraktur"
	Path string // absolute
}

// Installed lists by name the models that Tesseract would find. It leaves out
// osd and equ, which read no text. TESSDATA_PREFIX is honoured.
func Installed() []Model {
	dir := Dir()
	if dir == "" {
		return nil
	}
	var models []Model
	for _, sub := range []string{"", "script/"} {
		entries, _ := os.ReadDir(filepath.Join(dir, sub)) // an unreadable folder offers no models
		for _, e := range entries {
			if name, ok := strings.CutSuffix(e.Name(), Extension); ok && !e.IsDir() && name != "osd" && name != "equ" {
				models = append(models, Model{Name: sub + name, Path: filepath.Join(dir, sub, e.Name())})
			}
		}
	}
	slices.SortFunc(models, func(a, b Model) int { return cmp.Compare(a.Name, b.Name) })
	return models
}

// Find returns the installed model of that name, or else the model in that
// file. Its error says what to install.
func Find(nameOrFile string) (Model, error) {
	installed := Installed()
	names := make([]string, len(installed))
	for i, m := range installed {
		if m.Name == nameOrFile || m.Name == "script/"+nameOrFile {
			return m, nil
		}
		names[i] = m.Name
	}
	for _, path := range []string{nameOrFile, nameOrFile + Extension} {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			abs, err := filepath.Abs(path)
			return Model{Name: strings.TrimSuffix(filepath.Base(path), Extension), Path: abs}, err
		}
	}
	if strings.ContainsAny(strings.TrimPrefix(nameOrFile, "script/"), `/\.`) {
		return Model{}, fmt.Errorf("the Tesseract model %s is %w: there is no such file", nameOrFile, ErrNotInstalled)
	}
	return Model{}, fmt.Errorf("the Tesseract model %q is %w (installed: %s): on Debian or Ubuntu run `sudo apt install %s`, "+
		"on macOS `brew install tesseract-lang`, or give the path of a %s file",
		nameOrFile, ErrNotInstalled, cmp.Or(strings.Join(names, ", "), "none"), debianPackage(nameOrFile), Extension)
}

func debianPackage(model string) string {
	scripts := map[string]string{"Fraktur": "frak", "Latin": "latn", "Greek": "grek", "Cyrillic": "cyrl", "Hebrew": "hebr", "Arabic": "arab"}
	if code, ok := scripts[strings.TrimPrefix(model, "script/")]; ok {
		return "tesseract-ocr-script-" + code
	}
	return "tesseract-ocr-" + strings.ReplaceAll(strings.ToLower(cmp.Or(model, "eng")), "_", "-")
}

// Dir is the folder of the installed models, or "" if there is none.
func Dir() string {
	if prefix := os.Getenv("TESSDATA_PREFIX"); prefix != "" {
		// Before Tesseract 4 the variable named the folder above.
		return firstWithModels(prefix, filepath.Join(prefix, "tessdata"))
	}
	program, err := exec.LookPath("tesseract")
	if err != nil {
		return cmp.Or(under("/usr"), under("/usr/local"), under("/opt/homebrew"))
	}
	bin := filepath.Dir(program)
	if dir := cmp.Or(under(filepath.Dir(bin)), firstWithModels(filepath.Join(bin, "tessdata"))); dir != "" {
		return dir
	}
	return askTesseract()
}

// under looks where packagers put the models of a Tesseract in prefix/bin.
func under(prefix string) string {
	var dirs []string
	for _, d := range []string{"tesseract-ocr/5/", "tesseract-ocr/4.00/", "tesseract-ocr/", "tesseract/", ""} {
		dirs = append(dirs, filepath.Join(prefix, "share", d, "tessdata"))
	}
	return firstWithModels(dirs...)
}

func firstWithModels(dirs ...string) string {
	for _, dir := range dirs {
		entries, _ := os.ReadDir(dir) // most of the guesses do not exist
		if slices.ContainsFunc(entries, func(e os.DirEntry) bool { return strings.HasSuffix(e.Name(), Extension) }) {
			if abs, err := filepath.Abs(dir); err == nil {
				return abs
			}
		}
	}
	return ""
}

var askTesseract = sync.OnceValue(func() string {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	out, _ := exec.CommandContext(ctx, "tesseract", "--list-langs").Output() // no output, no folder
	if m := regexp.MustCompile(`languages in "(.+)"`).FindSubmatch(out); m != nil {
		return firstWithModels(string(m[1]))
	}
	return ""
})
