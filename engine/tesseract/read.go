package tesseract

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"catchword/engine/tessdata"
)

// Models lists the installed models by name.
func Models() []string {
	var names []string
	for _, m := range tessdata.Installed() {
		names = append(names, m.Name)
	}
	return names
}

// CheckModel returns nil if [Read] can use the model, and otherwise an error
// that says what to install or what is wrong with the file.
func CheckModel(model string) error {
	_, err := modelOptions(model)
	return err
}

// Read returns Tesseract's hOCR for an image, which it names without its
// folder. The model is an installed name, a file, or several names joined by +.
func Read(ctx context.Context, imagePath, model string) (hocr []byte, err error) {
	options, err := modelOptions(model)
	if err != nil {
		return nil, err
	}
	if err := checkImage(imagePath); err != nil {
		return nil, err
	}
	dir, name := filepath.Split(imagePath)
	if strings.HasPrefix(name, "-") || name == "stdin" {
		name = "./" + name
	}
	// A model outside Tesseract's folder has no configs/hocr beside it.
	args := slices.Concat([]string{name, "stdout"}, options, []string{"-c", "tessedit_create_hocr=1", "-c", "hocr_font_info=0"})
	hocr, err = run(ctx, dir, "tesseract", args...)
	if err == nil && !bytes.Contains(hocr, []byte("class='ocr_page'")) {
		err = errors.New("tesseract could not decode the image")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", imagePath, err)
	}
	return hocr, nil
}

// modelOptions is how Tesseract is told to use a model.
func modelOptions(model string) ([]string, error) {
	if err := Check(); err != nil {
		return nil, err
	}
	parts := []string{model}
	if _, err := os.Stat(model); err != nil && !strings.HasSuffix(model, tessdata.Extension) {
		parts = strings.Split(model, "+")
	}
	var dir string
	for i, part := range parts {
		m, err := tessdata.Find(part)
		if err != nil {
			return nil, err
		}
		if _, err := m.Component(tessdata.Version); err != nil && !errors.Is(err, tessdata.ErrNoComponent) {
			return nil, err
		}
		if err := checkFileName(m.Path); err != nil {
			return nil, err
		}
		own := strings.TrimSuffix(m.Path, filepath.FromSlash(m.Name)+tessdata.Extension)
		if i > 0 && own != dir {
			return nil, fmt.Errorf("the models %s are not in one folder, as Tesseract needs them to be", model)
		}
		dir, parts[i] = own, m.Name
	}
	return []string{"--tessdata-dir", dir, "-l", strings.Join(parts, "+")}, nil
}

func checkFileName(model string) error {
	name, ok := strings.CutSuffix(filepath.Base(model), tessdata.Extension)
	if !ok || name == "" || name[0] == '~' || strings.Contains(name, "+") {
		return fmt.Errorf("%s: Tesseract needs a model's name to end in %s, with no + in it and no ~ before it", model, tessdata.Extension)
	}
	return nil
}

// imageStarts are the first bytes of the images that Leptonica reads.
var imageStarts = []string{"\xff\xd8", "\x89PNG", "II*\x00", "MM\x00*", "II+\x00", "MM\x00+", "\x00\x00\x00\x0cjP", "\xff\x4f\xff\x51",
	"BM", "GIF8", "RIFF", "P1", "P2", "P3", "P4", "P5", "P6"}

// checkImage refuses what is no image, which Tesseract would take for a list
// of other files to read.
func checkImage(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }() // only read
	head := make([]byte, 12)
	if _, err := io.ReadFull(f, head); err != nil || !slices.ContainsFunc(imageStarts, func(s string) bool { return bytes.HasPrefix(head, []byte(s)) }) {
		return fmt.Errorf("%s: not an image that Tesseract can read", path)
	}
	return nil
}
