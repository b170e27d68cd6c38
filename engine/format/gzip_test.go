package format

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"catchword/engine/internal/gz"
	"catchword/internal/testkit"
)

func TestEveryFormatMayBeGzipped(t *testing.T) {
	const sample = `<html><body><div class='ocr_page' title='bbox 0 0 100 200'><span class='ocr_line' title='bbox 10 20 90 40'>` +
		`<span class='ocrx_word' title='bbox 10 20 30 40'>one</span> <span class='ocrx_word' title='bbox 50 20 90 40'>two</span>` +
		`</span></div></body></html>`
	pages, _, err := Read([]byte(sample), "a.hocr")
	testkit.Check(t, err)
	for _, kind := range []Kind{HOCR, ALTO, PAGE, TSV, Text} {
		var plain, packed, rewritten bytes.Buffer
		testkit.Check(t, Write(&plain, kind, pages[0]))
		testkit.Check(t, gz.Write(&packed, plain.Bytes()))
		path := filepath.Join(t.TempDir(), "a"+kind.Ending()+".gz")
		testkit.Check(t, os.WriteFile(path, packed.Bytes(), 0o644))

		if got := Sniff(packed.Bytes(), path); got != kind {
			t.Errorf("gzipped %v is taken for %v", kind, got)
		}
		if texts, err := ComparableText(path); err != nil || texts[0] != "one two" {
			t.Errorf("gzipped %v is compared as %q, %v", kind, texts, err)
		}
		testkit.Check(t, Rewrite(&rewritten, packed.Bytes(), path, []Edit{{Drop: []bool{true, false}}}))
		again, _, err := Read(rewritten.Bytes(), path)
		if err != nil || again[0].Text() != "two" || !gz.IsPacked(rewritten.Bytes()) {
			t.Errorf("gzipped %v is rewritten as %q, %v", kind, rewritten.Bytes(), err)
		}
	}
}
