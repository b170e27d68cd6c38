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
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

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
	check(t, os.MkdirAll(filepath.Dir(path), 0o755))
	check(t, os.WriteFile(path, []byte(content), 0o644))
}

// collection makes files whose content suits their endings. "a.hocr>b.png,c.png"
// names images, and "a.xml=text" gives the content.
func collection(t testing.TB, specs ...string) string {
	root := filepath.Join(t.TempDir(), "collection")
	check(t, os.Mkdir(root, 0o755))
	for _, spec := range specs {
		name, content, given := strings.Cut(spec, "=")
		name, images, _ := strings.Cut(name, ">")
		switch _, last := cutEnding(name); {
		case given:
		case endings[last].class == imageFile:
			content = picture(100, 200)
		case last == "txt":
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
	check(t, err)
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

// metsOf lists pages, each as its files' addresses between spaces.
func metsOf(description string, pages ...string) string {
	var fileSec, structMap strings.Builder
	for i, p := range pages {
		structMap.WriteString(`<m:div TYPE="page">`)
		for j, href := range strings.Fields(p) {
			fmt.Fprintf(&fileSec, `<m:file ID="f%d.%d"><m:FLocat xlink:href="%s"/></m:file>`, i, j, href)
			fmt.Fprintf(&structMap, `<m:fptr><m:par><m:area FILEID="f%d.%d"/></m:par></m:fptr>`, i, j)
		}
		structMap.WriteString(`</m:div>`)
	}
	return `<m:mets xmlns:m="http://www.loc.gov/METS/"><m:dmdSec><m:mdWrap><m:xmlData>` + description + `</m:xmlData></m:mdWrap></m:dmdSec>` +
		`<m:fileSec><m:fileGrp>` + fileSec.String() + `</m:fileGrp></m:fileSec><m:structMap TYPE="PHYSICAL"><m:div>` + structMap.String() + `</m:div></m:structMap></m:mets>`
}
