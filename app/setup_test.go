package app

import (
	"fmt"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"catchword/app/internal/storage"
	"catchword/assets"
	"catchword/engine/page"
	"catchword/internal/paths"
	"catchword/internal/testkit"
)

func TestMain(m *testing.M) {
	home, err := os.MkdirTemp("", "catchword-test-")
	if err != nil {
		panic(err)
	}
	for _, name := range []string{"XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"} {
		if err := os.Setenv(name, filepath.Join(home, name)); err != nil {
			panic(err)
		}
	}
	status := m.Run()
	_ = os.RemoveAll(home)
	os.Exit(status)
}

const storeName = storage.FileName

var exists = paths.Exists

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func put(t testing.TB, path, content string) string {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	check(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func read(path string) string { return string(testkit.Must(os.ReadFile(path))) }

// book copies those files of the sample book that match some patterns.
func book(t testing.TB, patterns ...string) string {
	dir := filepath.Join(t.TempDir(), "book")
	for _, pattern := range patterns {
		for _, name := range testkit.Must(fs.Glob(assets.Sample(), pattern)) {
			put(t, filepath.Join(dir, name), string(testkit.Must(fs.ReadFile(assets.Sample(), name))))
		}
	}
	return dir
}

func opened(t testing.TB, dir string, o Options) *Collection {
	t.Helper()
	c, err := Open(t.Context(), dir, o)
	check(t, err)
	t.Cleanup(func() { _ = c.Close() })
	return c
}

func editing(t testing.TB, dir string) *Collection { return opened(t, dir, Options{Write: true}) }

func pageOf(t testing.TB, c *Collection, name string) *Page {
	return testkit.Must(c.Page(t.Context(), name))
}

// hocr sets lines of words on a page of 1000 by 1000, times a scale. Line i
// runs from y = 100 + 50i for 30, and word k from x = 100 + 120k for 100.
func hocr(scale int, lines ...string) string {
	bbox := func(r image.Rectangle) string {
		return fmt.Sprintf("bbox %d %d %d %d", scale*r.Min.X, scale*r.Min.Y, scale*r.Max.X, scale*r.Max.Y)
	}
	text := "<html><body><div class='ocr_page' title='" + bbox(image.Rect(0, 0, 1000, 1000)) + "'>\n"
	for i, line := range lines {
		words := strings.Fields(line)
		text += "<span class='ocr_line' title='" + bbox(lineAt(i, len(words))) + "'>"
		for k, word := range words {
			text += "<span class='ocrx_word' title='" + bbox(wordAt(i, k)) + "; x_wconf 90'>" + word + "</span> "
		}
		text += "</span>\n"
	}
	return text + "</div></body></html>\n"
}

func wordAt(line, k int) image.Rectangle {
	return image.Rect(0, 0, 100, 30).Add(image.Pt(100+120*k, 100+50*line))
}

func lineAt(line, words int) image.Rectangle { return wordAt(line, 0).Union(wordAt(line, words-1)) }

var verse = []string{
	"these words stand upon the first line", "while other words follow after them here", "until the third line makes an end",
}

// leaflet is a collection of one small page, named 0007.
func leaflet(t testing.TB) string {
	return filepath.Dir(put(t, filepath.Join(t.TempDir(), "leaflet", "0007.hocr"), hocr(1, verse...)))
}

// marks spells a page's labels: T and N for a curator's, t and n for derived ones, and . for none.
func marks(p *Page) string {
	var text string
	for _, v := range p.Verdicts {
		switch mark := v.Label.String()[:1]; v.Source {
		case page.Curator:
			text += strings.ToUpper(mark)
		case page.Derived:
			text += mark
		default:
			text += "."
		}
	}
	return strings.TrimRight(text, ".")
}

func wantMarks(t *testing.T, c *Collection, name, want string) {
	t.Helper()
	if got := marks(pageOf(t, c, name)); got != want {
		t.Errorf("page %s has the labels %q, want %q", name, got, want)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}
