package typeset

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"catchword/engine/tessdata"
	"catchword/internal/program"
)

// Words returns the word list of one of Tesseract's installed models.
func Words(ctx context.Context, name string) ([]string, error) {
	model, err := tessdata.Find(name)
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "words")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // it holds nothing of value
	for file, kind := range map[string]tessdata.Kind{"characters": tessdata.LSTMUnicharset, "dawg": tessdata.LSTMWordDawg} {
		data, err := model.Component(kind)
		if err := errors.Join(err, os.WriteFile(filepath.Join(dir, file), data, 0o600)); err != nil {
			return nil, err
		}
	}
	if _, err := program.Run(ctx, dir, "dawg2wordlist", "characters", "dawg", "list"); err != nil {
		return nil, err
	}
	list, err := os.ReadFile(filepath.Join(dir, "list"))
	return strings.Fields(string(list)), err
}

var innerS = regexp.MustCompile(`s+[\p{Ll}⸗-]`)

// WithLongS writes ſ for each s that does not end a word.
func WithLongS(text string) string {
	return innerS.ReplaceAllStringFunc(text, func(match string) string {
		letters := []rune(match)
		return strings.Repeat("ſ", len(letters)-1) + string(letters[len(letters)-1])
	})
}
