package tesseract

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"html"
	"image"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"catchword/engine/raster"
	"catchword/engine/tessdata"
	"catchword/engine/tesseract/lstm"
	"catchword/internal/program"
)

// Models lists the models by name: the shipped one, then the installed ones.
func Models() []string { return tessdata.Names() }

// CheckModel returns nil if [Read] can use the model, and otherwise an error
// that says what to install or what is wrong with the file.
func CheckModel(model string) error {
	_, err := modelOptions(model)
	return err
}

// Read returns Tesseract's hOCR for an image, which it names without its
// folder. The model is a name, a file, or several of them joined by +.
func Read(ctx context.Context, imagePath, model string) (hocr []byte, err error) {
	if err := CheckModel(model); err != nil {
		return nil, err
	}
	if err := checkImage(imagePath); err != nil {
		return nil, err
	}
	// Tesseract fails on a TIFF in tiles or planes, and reads a thumbnail as a page.
	if frames, err := raster.Stat(imagePath); err == nil && len(frames) == 1 && !frames[0].Plain {
		if gray, err := raster.DecodeGray(imagePath, 0); err == nil {
			return readPixels(ctx, gray, filepath.Base(imagePath), frames[0].DPI, model)
		}
	}
	hocr, err = readFile(ctx, imagePath, model)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", imagePath, err)
	}
	return hocr, nil
}

func readFile(ctx context.Context, path, model string, settings ...string) ([]byte, error) {
	options, err := modelOptions(model)
	if err != nil {
		return nil, err
	}
	dir, name := filepath.Split(path)
	if !program.CanPass(name + strings.Join(options, "")) {
		return readStaged(ctx, path, options, settings)
	}
	return runOnFile(ctx, dir, name, options, settings)
}

// readStaged reads an image with it and the models under plain names in a scratch folder.
func readStaged(ctx context.Context, path string, options, settings []string) ([]byte, error) {
	const file = "staged-page"
	dir, err := newWorkplace()
	if err != nil {
		return nil, err
	}
	defer dir.Remove()
	options, err = dir.stageModels(options)
	if err != nil {
		return nil, err
	}
	if err := program.Stage(path, dir.Path(file)); err != nil {
		return nil, err
	}
	hocr, err := runOnFile(ctx, dir.Dir, file, options, settings)
	return bytes.Replace(hocr, []byte(`image "`+file), []byte(`image "`+html.EscapeString(filepath.Base(path))), 1), err
}

func runOnFile(ctx context.Context, dir, name string, options, settings []string) ([]byte, error) {
	if strings.HasPrefix(name, "-") || name == "stdin" {
		name = "./" + name
	}
	// A model outside Tesseract's folder has no configs/hocr beside it.
	args := slices.Concat([]string{name, "stdout"}, options, settings, []string{"-c", "tessedit_create_hocr=1", "-c", "hocr_font_info=0"})
	hocr, err := program.RunWithin(ctx, timeForAPage(filepath.Join(dir, name)), dir, "tesseract", args...)
	if err == nil && !bytes.Contains(hocr, []byte("class='ocr_page'")) {
		return nil, errors.New("tesseract could not decode the image")
	}
	return hocr, err
}

// Tesseract has hung if it takes longer than these, which are over twenty times what it needs.
const (
	timeForALine      = 2 * time.Second
	timeForAMegapixel = 30 * time.Second
)

func timeForAPage(path string) time.Duration {
	frames, err := raster.Stat(path)
	if err != nil {
		return time.Hour // only Tesseract can read it, so its size is not known
	}
	limit := time.Minute
	for _, f := range frames {
		limit += time.Duration(f.Width*f.Height/1e6) * timeForAMegapixel
	}
	return limit
}

// readPixels is [Read] for an image in memory. Its resolution may be unknown.
func readPixels(ctx context.Context, gray *image.Gray, name string, dpi float64, model string) ([]byte, error) {
	const file = "page.pgm"
	const leastDPI, mostDPI = 70, 2400 // Tesseract believes no other figure
	dir, err := newWorkplace()
	if err != nil {
		return nil, err
	}
	defer dir.Remove()
	if err := dir.write(file, lstm.PGM(gray)); err != nil {
		return nil, err
	}
	var settings []string
	if dpi >= leastDPI && dpi <= mostDPI {
		settings = []string{"--dpi", strconv.Itoa(int(math.Round(dpi)))}
	}
	hocr, err := readFile(ctx, dir.Path(file), model, settings...)
	return bytes.Replace(hocr, []byte(`image "`+file), []byte(`image "`+html.EscapeString(name)), 1), err
}

// modelOptions is how Tesseract is told to use a model.
func modelOptions(model string) ([]string, error) {
	if err := Check(); err != nil {
		return nil, err
	}
	parts := []string{model}
	if _, err := os.Stat(model); err != nil {
		parts = strings.Split(model, "+")
	}
	var models []tessdata.Model
	for _, part := range parts {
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
		models = append(models, m)
	}
	dir, names, err := tessdata.Together(models...)
	return []string{"--tessdata-dir", dir, "-l", strings.Join(names, "+")}, err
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
	_, err = io.ReadFull(f, head)
	if err != nil || !slices.ContainsFunc(imageStarts, func(s string) bool { return bytes.HasPrefix(head, []byte(s)) }) {
		return fmt.Errorf("%s: not an image that Tesseract can read", path)
	}
	return nil
}
