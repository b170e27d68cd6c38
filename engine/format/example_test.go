package format_test

import (
	"fmt"
	"log"
	"os"

	"catchword/engine/format"
)

// This reads a page of hOCR, drops a speck, and writes what is left as plain text.
func Example() {
	const file = `<div class="ocr_page" title="bbox 0 0 900 200"><span class="ocr_line">
		<span class="ocrx_word" title="bbox 10 10 90 40; x_wconf 93">Von</span>
		<span class="ocrx_word" title="bbox 99 10 240 40; x_wconf 88">Kräutern</span>
		<span class="ocrx_word" title="bbox 700 20 704 24; x_wconf 12">;</span></span></div>`
	pages, kind, err := format.Read([]byte(file), "0001.hocr")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(kind, len(pages[0].Boxes), pages[0].Lines[0].Rect)

	cleaned := format.Edit{Drop: []bool{2: true}}.Apply(pages[0])
	if err := format.Write(os.Stdout, format.Text, cleaned); err != nil {
		log.Fatal(err)
	}
	// Output:
	// hocr 3 (10,10)-(704,40)
	// Von Kräutern
}
