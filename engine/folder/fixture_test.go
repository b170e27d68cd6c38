package folder

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/engine/folder/internal/metstest"
	"catchword/engine/folder/internal/names"
	"catchword/internal/testkit"
)

// hocr has a page of 100 by 200 for each image, with one word at 10,20,30,40.
func hocr(images ...string) string {
	var b strings.Builder
	b.WriteString("<html><body>")
	for _, name := range images {
		fmt.Fprintf(&b, `<div class='ocr_page' title='image "%s"; bbox 0 0 100 200'><span class='ocr_line' title='bbox 10 20 30 40'>`+
			`<span class='ocrx_word' title='bbox 10 20 30 40'>word</span></span></div>`, name)
	}
	return b.String() + "</body></html>"
}

// picture is a PNG, which serves for any ending since images are known by content.
func picture(width, height int) string {
	var b bytes.Buffer
	if err := png.Encode(&b, image.NewGray(image.Rect(0, 0, width, height))); err != nil {
		panic(err)
	}
	return b.String()
}

func write(t testing.TB, path, content string) {
	t.Helper()
	testkit.Check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	testkit.Check(t, os.WriteFile(path, []byte(content), 0o644))
}

// collection makes files whose content suits their endings. "a.hocr>b.png,c.png"
// names images, and "a.xml=text" gives the content.
func collection(t testing.TB, specs ...string) string {
	root := filepath.Join(t.TempDir(), "collection")
	testkit.Check(t, os.Mkdir(root, 0o755))
	for _, spec := range specs {
		name, content, given := strings.Cut(spec, "=")
		name, images, _ := strings.Cut(name, ">")
		switch file := names.Describe(filepath.Base(name)); {
		case given:
		case file.Class == names.Image:
			content = picture(100, 200)
		case file.Rank == names.RankText:
			content = "some words"
		default:
			content = hocr(strings.Split(images, ",")...)
		}
		write(t, filepath.Join(root, name), content)
	}
	return root
}

func open(t testing.TB, path string, o Options) *Folder {
	t.Helper()
	f, err := Open(t.Context(), path, o)
	testkit.Check(t, err)
	return f
}

func sheets(t testing.TB, f *Folder) []Sheet {
	var all []Sheet
	for e := range f.Entries(t.Context()) {
		all = append(all, e.Read(t.Context())...)
	}
	return all
}

// summary gives "name|OCR file|image" for each sheet, and "|failed" after that.
func summary(root string, ss []Sheet) []string {
	relative := func(path string) string {
		return cmp.Or(filepath.ToSlash(strings.TrimPrefix(path, root+string(filepath.Separator))), "-")
	}
	var lines []string
	for _, s := range ss {
		line := s.Name + "|" + relative(s.OCR) + "|" + relative(s.Image)
		if s.Err != nil {
			line += "|failed"
		}
		lines = append(lines, line)
	}
	return lines
}

func expect(t testing.TB, what string, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s:\n  %s\nwant:\n  %s", what, strings.Join(got, "\n  "), strings.Join(want, "\n  "))
	}
}

var metsOf = metstest.Of

// expectNote wants one of the folder's notes to hold all the given parts.
func expectNote(t testing.TB, f *Folder, parts ...string) {
	t.Helper()
	holdsAll := func(note string) bool {
		return !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(note, part) })
	}
	if !slices.ContainsFunc(f.Notes(), holdsAll) {
		t.Errorf("no note has %q: %q", parts, f.Notes())
	}
}
