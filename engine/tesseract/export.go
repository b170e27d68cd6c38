package tesseract

import (
	"fmt"
	"hash/crc32"
	"image"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"catchword/engine/files"
	"catchword/engine/tesseract/lstm"
)

// WriteLine writes a line into dir as NAME.png and NAME.gt.txt, for a trainer:
// "tesseract" (tesstrain), "kraken" or "calamari". All three take the same pair.
func WriteLine(dir, name string, img *image.Gray, text, trainer string) error {
	if !slices.Contains([]string{"tesseract", "kraken", "calamari"}, trainer) {
		return fmt.Errorf("%q is no trainer: choose tesseract, kraken or calamari", trainer)
	}
	text = lstm.Tidy(text)
	if text == "" || img == nil || img.Rect.Empty() {
		return fmt.Errorf("the line %s has no text or no image", name)
	}
	path := filepath.Join(dir, plainName(name))
	if err := files.WriteAtomic(path+".png", func(w io.Writer) error { return png.Encode(w, img) }); err != nil {
		return err
	}
	return files.WriteAtomic(path+".gt.txt", func(w io.Writer) error {
		_, err := io.WriteString(w, text+"\n")
		return err
	})
}

// plainName keeps only letters, digits, - and _. Calamari and kraken find the
// text by cutting the image's name at its first dot, and tesstrain is a
// Makefile, which spaces and # break. A checksum keeps changed names apart.
func plainName(name string) string {
	plain := strings.TrimLeft(strings.Map(func(r rune) rune {
		if r == '-' || unicode.In(r, unicode.L, unicode.M, unicode.Nd) {
			return r
		}
		return '_'
	}, name), "-")
	if plain == name && name != "" {
		return name
	}
	return fmt.Sprintf("%s_%08x", plain, crc32.ChecksumIEEE([]byte(name)))
}
