package format_test

import (
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/page"
)

func write(t rapid.TB, k format.Kind, pages ...*page.Page) string {
	t.Helper()
	var b strings.Builder
	if err := format.Write(&b, k, pages...); err != nil {
		t.Fatalf("%v", err)
	}
	return b.String()
}

// A linter collects files, and has xmllint check them when the test ends.
type linter struct {
	t     *testing.T
	dir   string
	files map[format.Kind][]string
}

func newLinter(t *testing.T) *linter {
	schemas := filepath.Join(corpus.Shared(t), "formats", "schemas")
	if _, err := exec.LookPath("xmllint"); err != nil && os.Getenv("CI") == "" {
		t.Skip("xmllint is not installed")
	}
	l := &linter{t, t.TempDir(), map[format.Kind][]string{}}
	t.Cleanup(func() {
		for k, files := range l.files {
			args := []string{"--nonet", "--noout"}
			if schema := schemaOf[k]; schema != "" {
				args = append(args, "--schema", filepath.Join(schemas, schema))
			}
			cmd := exec.Command("xmllint", append(args, files...)...)
			cmd.Env = append(os.Environ(), "XML_CATALOG_FILES="+filepath.Join(schemas, "catalog.xml"))
			if out, err := cmd.CombinedOutput(); err != nil {
				complaints := slices.DeleteFunc(strings.Split(string(out), "\n"), func(s string) bool { return strings.HasSuffix(s, " validates") })
				t.Errorf("%s: %v\n%.2000s", k, err, strings.Join(complaints, "\n"))
			}
		}
	})
	return l
}

var schemaOf = map[format.Kind]string{
	format.ALTO: "alto-4-4.xsd", format.PAGE: "pagecontent-2019-07-15.xsd", format.PAGE2013: "pagecontent-2013-07-15.xsd",
}

// add has ALTO and PAGE validated, and other kinds checked for being XML.
func (l *linter) add(k format.Kind, content string) {
	path := filepath.Join(l.dir, fmt.Sprintf("%s-%d.xml", k, len(l.files[k])))
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		l.t.Fatal(err)
	}
	l.files[k] = append(l.files[k], path)
}

// checkRoundTrips writes p in every format and reads it back.
func checkRoundTrips(t rapid.TB, l *linter, p *page.Page) {
	for _, k := range []format.Kind{format.HOCR, format.ALTO, format.PAGE, format.TSV, format.Text} {
		content := write(t, k, p)
		back, want := mustRead(t, content)[0], *p
		switch k {
		case format.Text:
			if back.Text() != p.Text() {
				t.Fatalf("%q came back as %q", p.Text(), back.Text())
			}
			continue
		case format.PAGE:
			want.Boxes = slices.Clone(p.Boxes)
			for i, b := range want.Boxes {
				r := b.Rect
				want.Boxes[i].Rect = image.Rect(max(r.Min.X, 0), max(r.Min.Y, 0), max(r.Max.X, 0), max(r.Max.Y, 0))
			}
		}
		// Words that stand in another order than their line's text are written in that order.
		reordered := len(p.Notes) > 0 && squeeze(back.Text()) == squeeze(p.Text())
		if !sameBoxes(back, &want) && !reordered || back.Width != p.Width || len(back.Blocks) != len(p.Blocks) {
			t.Fatalf("through %s\n%.500s\nbecame\n%.500s", k, outlineOf(&want), outlineOf(back))
		}
		if k == format.TSV {
			continue
		}
		l.add(k, content)
		if k == format.PAGE {
			l.add(format.PAGE2013, write(t, format.PAGE2013, p))
		}
		for i, line := range p.Lines {
			if back.Lines[i].Wordless != line.Wordless {
				t.Fatalf("through %s, line %d gained or lost its words", k, i)
			}
		}
	}
}

func sameBoxes(a, b *page.Page) bool {
	return slices.EqualFunc(a.Boxes, b.Boxes, func(v, w page.Box) bool {
		d := v.Confidence - w.Confidence
		return v.Text == w.Text && v.Rect == w.Rect && v.Line == w.Line && (d*d < 1e-8 || !page.Known(v.Confidence) && !page.Known(w.Confidence))
	})
}

func TestSamplesConvertToValidFiles(t *testing.T) {
	l := newLinter(t)
	eachSample(t, func(t *testing.T, name string, data []byte, _ map[string]string) {
		if testing.Short() && len(data) > 100_000 {
			t.Skip("large")
		}
		pages := mustRead(t, string(data))
		for _, p := range pages {
			checkRoundTrips(t, l, p)
		}
		for _, k := range []format.Kind{format.HOCR, format.ALTO, format.TSV, format.Text} {
			if len(pages) == 1 {
				break
			}
			content := write(t, k, pages...)
			if n := len(mustRead(t, content)); n != len(pages) {
				t.Errorf("through %s, %d pages became %d", k, len(pages), n)
			}
			if k == format.ALTO {
				l.add(k, content)
			}
		}
	})
}

var anyWord = rapid.SampledFrom([]string{"a", "Bär", "ſo", "<b>", "&amp;", `"'`, "]]>", "-->", "=1+1", "uͤ", "λόγος", "𝔄", "-"})

// anyPage makes pages with all that a schema could object to.
var anyPage = rapid.Custom(func(t *rapid.T) *page.Page {
	id := rapid.SampledFrom([]string{"", "w", "1", "a b", "a:b", "é", "word_1", "line_2", "page_1", "whole-line", "\x01"})
	n := rapid.IntRange(-20, 500)
	placed := rapid.Bool().Draw(t, "placed")
	rect := func() image.Rectangle {
		if !placed {
			return image.Rectangle{}
		}
		// It reaches the page, since words without a place are given their line's.
		return image.Rect(n.Draw(t, "x0"), n.Draw(t, "y0"), n.Draw(t, "x1"), max(1, n.Draw(t, "y1")))
	}
	confidence := rapid.SampledFrom([]float64{page.Unknown(), 0, 0.09, 0.9, 0.1234, 1})
	p := &page.Page{
		Engine: rapid.SampledFrom([]string{"", "tesseract 5", "<\x02>"}).Draw(t, "engine"), Language: id.Draw(t, "language"),
		Image: anyWord.Draw(t, "image"),
	}
	if placed {
		p.Width, p.Height, p.Pictures = 500, 500, []image.Rectangle{rect()}
	}
	for range rapid.IntRange(0, 3).Draw(t, "blocks") {
		p.AddBlock(id.Draw(t, "id"), rect())
		for range rapid.IntRange(1, 3).Draw(t, "lines") {
			l, words := page.Line{ID: id.Draw(t, "id"), Rect: rect(), Confidence: confidence.Draw(t, "confidence")}, []page.Box(nil)
			for range rapid.IntRange(0, 5).Draw(t, "words") {
				words = append(words, page.Box{
					ID: id.Draw(t, "id"), Rect: rect(), Text: anyWord.Draw(t, "word"), Confidence: confidence.Draw(t, "confidence"),
				})
			}
			if words == nil {
				l.Text = "only " + anyWord.Draw(t, "word")
			}
			p.AddLine(l, words...)
		}
	}
	p.Finish()
	return p
})

func TestAnyPageConvertsToValidFiles(t *testing.T) {
	l := newLinter(t)
	rapid.Check(t, func(t *rapid.T) { checkRoundTrips(t, l, anyPage.Draw(t, "page")) })
}

func TestControlCharactersCannotSpoilAFile(t *testing.T) {
	l, p := newLinter(t), new(page.Page)
	p.AddLine(page.Line{}, page.Box{Text: "a\x00\x1b\uffff\xff"})
	p.Finish()
	for _, k := range []format.Kind{format.HOCR, format.ALTO, format.PAGE} {
		l.add(k, write(t, k, p))
	}
}

func TestParseKind(t *testing.T) {
	if k, err := format.ParseKind("ALTO"); k != format.ALTO || err != nil || k.Ending() != ".xml" {
		t.Errorf("got %v, %v", k, err)
	}
	if _, err := format.ParseKind("abbyy"); err == nil {
		t.Error("a kind that cannot be written was accepted")
	}
}
