package assets_test

import (
	"bytes"
	"fmt"
	"image/jpeg"
	"io/fs"
	"strings"
	"testing"

	"catchword/assets"
)

func TestSamplePairsEveryImageWithItsOCR(t *testing.T) {
	images, err := fs.Glob(assets.Sample(), "*.jpg")
	if err != nil || len(images) != 10 {
		t.Fatalf("%d images, %v", len(images), err)
	}
	size := 0
	for _, name := range images {
		picture, err := fs.ReadFile(assets.Sample(), name)
		if err != nil {
			t.Fatal(err)
		}
		hocr, err := fs.ReadFile(assets.Sample(), strings.TrimSuffix(name, "jpg")+"hocr")
		if err != nil {
			t.Fatal(err)
		}
		config, err := jpeg.DecodeConfig(bytes.NewReader(picture))
		if want := fmt.Sprintf("image %q; bbox 0 0 %d %d", name, config.Width, config.Height); err != nil || !bytes.Contains(hocr, []byte(want)) {
			t.Errorf("%s: its hOCR lacks %q (%v)", name, want, err)
		}
		size += len(picture) + len(hocr)
	}
	if size > 3e6 {
		t.Errorf("the sample book takes %d bytes of the program", size)
	}
}
