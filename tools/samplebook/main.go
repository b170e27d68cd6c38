// Samplebook makes the sample book in assets/sample. It sets book.txt in EB
// Garamond as a printer of the 1630s might have, prints it on old paper, spoils
// most pages in one way or another, and has Tesseract's eng model read them.
// The images are the same each time. Run it from the repository's root:
//
//	go run ./tools/samplebook
package main

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"image/jpeg"
	"log"
	"os"
	"path/filepath"

	"catchword/engine/tesseract"
)

func main() {
	dir := flag.String("o", "assets/sample", "the folder to write")
	read := flag.Bool("ocr", true, "read the pages with Tesseract")
	flag.Parse()
	log.SetFlags(0)
	if err := makeBook(*dir, *read); err != nil {
		log.Fatal(err)
	}
}

func makeBook(dir string, read bool) error {
	formes, err := compose()
	if err != nil {
		return err
	}
	if len(formes) != len(damages) {
		return fmt.Errorf("the text fills %d pages, but damage is set for %d", len(formes), len(damages))
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for i, damage := range damages {
		var file bytes.Buffer
		if err := jpeg.Encode(&file, damage.scan(i, formes[i], formes[i^1]), &jpeg.Options{Quality: 68}); err != nil {
			return err
		}
		name := filepath.Join(dir, fmt.Sprintf("%04d", i+1))
		if err := os.WriteFile(name+".jpg", withResolution(file.Bytes()), 0o666); err != nil {
			return err
		}
		if !read {
			continue
		}
		hocr, err := tesseract.Read(context.Background(), name+".jpg", "eng")
		if err != nil {
			return err
		}
		if err := os.WriteFile(name+".hocr", hocr, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// withResolution adds the JFIF header, for 300 dots an inch, that image/jpeg leaves out.
func withResolution(file []byte) []byte {
	return append([]byte("\xff\xd8\xff\xe0\x00\x10JFIF\x00\x01\x01\x01\x01\x2c\x01\x2c\x00\x00"), file[2:]...)
}
