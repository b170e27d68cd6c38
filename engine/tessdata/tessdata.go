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
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"catchword/internal/program"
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

// deepestFolder ends the search below the models' folder, where links may form a loop.
const deepestFolder = 3

// Installed lists by name the models that Tesseract would find, in [Dir] and the
// folders below it. It leaves out osd and equ, which read no text.
func Installed() []Model {
	dir := Dir()
	if dir == "" {
		return nil
	}
	models := slices.DeleteFunc(modelsIn(dir, ""), func(m Model) bool {
		return path.Base(m.Name) == "osd" || path.Base(m.Name) == "equ"
	})
	slices.SortFunc(models, func(a, b Model) int { return cmp.Compare(a.Name, b.Name) })
	return models
}

// modelsIn lists the models in and below dir, with prefix before their names. It follows links.
func modelsIn(dir, prefix string) (models []Model) {
	entries, _ := os.ReadDir(dir) // an unreadable folder offers no models
	for _, e := range entries {
		file := filepath.Join(dir, e.Name())
		info, err := os.Stat(file)
		if err != nil || strings.HasPrefix(e.Name(), ".") {
			continue
		}
		name, isModel := strings.CutSuffix(e.Name(), Extension)
		if info.IsDir() && strings.Count(prefix, "/") < deepestFolder {
			models = append(models, modelsIn(file, prefix+e.Name()+"/")...)
		} else if isModel && info.Mode().IsRegular() {
			models = append(models, Model{Name: prefix + name, Path: file})
		}
	}
	return models
}

// Find returns the installed model of that name, or else [Historical], or else
// the model in that file. A script's model is found with or without "script/",
// since packagers differ on it. The error says what to install.
func Find(nameOrFile string) (Model, error) {
	installed := Installed()
	name := filepath.ToSlash(nameOrFile)
	for _, spelling := range []string{name, "script/" + name, strings.TrimPrefix(name, "script/")} {
		if i := slices.IndexFunc(installed, func(m Model) bool { return m.Name == spelling }); i >= 0 {
			return installed[i], nil
		}
	}
	if name == Historical && shippedFile != "" {
		return shipped()
	}
	for _, file := range []string{nameOrFile, nameOrFile + Extension} {
		if info, err := os.Stat(file); err == nil && info.Mode().IsRegular() {
			abs, err := filepath.Abs(file)
			return Model{Name: strings.TrimSuffix(filepath.Base(file), Extension), Path: abs}, err
		}
	}
	if strings.ContainsAny(strings.TrimPrefix(nameOrFile, "script/"), `/\.`) {
		return Model{}, fmt.Errorf("the Tesseract model %s is %w: there is no such file", nameOrFile, ErrNotInstalled)
	}
	how := program.HowToInstall(debianPackage(nameOrFile), "tesseract-lang", "choose it in Tesseract's installer")
	return Model{}, fmt.Errorf("the Tesseract model %q is %w (installed: %s): %s, or give the path of a %s file",
		nameOrFile, ErrNotInstalled, cmp.Or(strings.Join(Names(), ", "), "none"), how, Extension)
}

func debianPackage(model string) string {
	scripts := map[string]string{"Fraktur": "frak", "Latin": "latn", "Greek": "grek", "Cyrillic": "cyrl", "Hebrew": "hebr", "Arabic": "arab"}
	if code, ok := scripts[strings.TrimPrefix(model, "script/")]; ok {
		return "tesseract-ocr-script-" + code
	}
	return "tesseract-ocr-" + strings.ReplaceAll(strings.ToLower(cmp.Or(model, "eng")), "_", "-")
}

// Dir is the folder of the installed models, or "" if there is none. As in
// Tesseract, TESSDATA_PREFIX names it, unless that folder does not exist.
func Dir() string {
	prefix := os.Getenv("TESSDATA_PREFIX")
	if info, err := os.Stat(prefix); err == nil && info.IsDir() {
		if hasOwnModels(prefix) {
			return firstWithModels(prefix)
		}
		// Before Tesseract 4 the variable named the folder above.
		return firstWithModels(filepath.Join(prefix, "tessdata"), prefix)
	}
	binary, err := program.Find("tesseract")
	if err != nil {
		return cmp.Or(under("/usr"), under("/usr/local"), under("/opt/homebrew"))
	}
	bin := filepath.Dir(binary)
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

func hasOwnModels(dir string) bool {
	entries, _ := os.ReadDir(dir) // an unreadable folder offers no models
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return strings.HasSuffix(e.Name(), Extension) })
}

func firstWithModels(dirs ...string) string {
	for _, dir := range dirs {
		abs, err := filepath.Abs(dir)
		if err == nil && (hasOwnModels(abs) || len(modelsIn(abs, "")) > 0) {
			return abs
		}
	}
	return ""
}

var askTesseract = sync.OnceValue(func() string {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	out, _ := program.Run(ctx, "", "tesseract", "--list-langs") // no output, no folder
	if m := regexp.MustCompile(`languages in "(.+)"`).FindSubmatch(out); m != nil {
		return firstWithModels(string(m[1]))
	}
	return ""
})
