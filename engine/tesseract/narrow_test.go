package tesseract

import (
	"bytes"
	"image"
	"image/png"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"catchword/engine/files"
	"catchword/engine/tessdata"
	"catchword/internal/program"
	"catchword/internal/scratch"
	"catchword/internal/testkit"
)

func TestPathsBeyondASCIIAreNotPassedWhereTheyWouldBeSpoilt(t *testing.T) {
	testkit.Need(t, "tesseract")
	defer func(was bool) { program.NarrowArguments = was }(program.NarrowArguments)
	program.NarrowArguments = true
	dir := t.TempDir()
	model, scan := filepath.Join(dir, "Łódź"+tessdata.Extension), filepath.Join(dir, "βίβλος.png")
	testkit.Check(t, program.Stage(testkit.Must(tessdata.Find("eng")).Path, model))
	blank := image.NewGray(image.Rect(0, 0, 80, 40))
	testkit.Check(t, files.WriteAtomic(scan, func(w io.Writer) error { return png.Encode(w, blank) }))

	staged := testkit.Must(workplace{scratch.Folder{Dir: t.TempDir()}}.stageModels(testkit.Must(modelOptions(model))))
	if !program.CanPass(strings.Join(staged, " ")) {
		t.Errorf("the options are %q", staged)
	}
	if hocr, err := Read(t.Context(), scan, model); err != nil || !bytes.Contains(hocr, []byte(`image "βίβλος.png"`)) {
		t.Errorf("got %s, %v", hocr, err)
	}
	if lines, err := readLines(t.Context(), []*image.Gray{blank}, model); err != nil || len(lines) != 1 {
		t.Errorf("got %v, %v", lines, err)
	}
}
