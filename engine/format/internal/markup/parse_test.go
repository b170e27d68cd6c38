package markup_test

import (
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"catchword/assets/corpus"
	"catchword/engine/files"
	"catchword/engine/format/internal/markup"
	"catchword/internal/testkit"
)

// TestMain seeds the property tests, unless the command line gives another seed.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

// describe writes out elements, attributes and text as this package's parser sees them.
func describe(b *strings.Builder, parent markup.Element) {
	for text, e := range parent.Content {
		b.WriteString(text)
		if e.Exists() {
			b.WriteString("\x00" + e.Name())
			for a := range e.Attributes {
				fmt.Fprintf(b, " %s=%q", a.Name[strings.IndexByte(a.Name, ':')+1:], a.Value())
			}
			describe(b, e)
			b.WriteString("\x01")
		}
	}
}

// describePlainly does the same with encoding/xml.
func describePlainly(src string) (string, error) {
	var b strings.Builder
	d := xml.NewDecoder(strings.NewReader(src))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return b.String(), nil
		} else if err != nil {
			return "", err
		}
		switch t := token.(type) {
		case xml.StartElement:
			b.WriteString("\x00" + t.Name.Local)
			for _, a := range t.Attr {
				fmt.Fprintf(&b, " %s=%q", a.Name.Local, a.Value)
			}
		case xml.EndElement:
			b.WriteString("\x01")
		case xml.CharData:
			b.Write(t)
		}
	}
}

// agreesWithLibrary reports false if src is not XML.
func agreesWithLibrary(t rapid.TB, name, src string) bool {
	want, err := describePlainly(src)
	if err != nil {
		return false
	}
	parsed, err := markup.Parse(src, false)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	var got strings.Builder
	describe(&got, parsed.Document())
	if got.String() != want {
		t.Fatalf("%s: the parser gives %.300q, encoding/xml %.300q", name, got.String(), want)
	}
	return true
}

func TestParserAgreesWithLibraryOnSamples(t *testing.T) {
	compared := 0
	for _, path := range testkit.Must(filepath.Glob(filepath.Join(corpus.Shared(t), "formats", "ocr", "*-*"))) {
		if filepath.Ext(path) != ".tsv" && agreesWithLibrary(t, filepath.Base(path), testkit.Must(files.ReadText(path))) {
			compared++
		}
	}
	if compared < 40 {
		t.Errorf("only %d samples are XML", compared)
	}
}

func TestParserAgreesWithLibraryOnAnyXML(t *testing.T) {
	text := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{
		"a", " ", "ſ", "=", "/", ">", "&amp;", "&lt;", "&#x17f;", "&#228;", "&quot;", "&apos;", "\n",
	}), 0, 5),
		func(parts []string) string { return strings.Join(parts, "") })
	var element func(t *rapid.T, depth int) string
	element = func(t *rapid.T, depth int) string {
		name := rapid.SampledFrom([]string{"a", "pc:Word", "b-1", "p", "br"}).Draw(t, "name")
		tag := "<" + name
		for i := range rapid.IntRange(0, 3).Draw(t, "attributes") {
			form := rapid.SampledFrom([]string{` k%d="%s'"`, ` k%d='"%s'`, "\n\tk%d = \"%s\" "}).Draw(t, "form")
			tag += fmt.Sprintf(form, i, text.Draw(t, "value"))
		}
		children := rapid.IntRange(0, 3-depth).Draw(t, "children")
		if children == 0 {
			return tag + "/>"
		}
		tag += ">"
		for range children {
			tag += text.Draw(t, "text") + rapid.SampledFrom([]string{"", "<!-- <a> -->", "<![CDATA[<b>&amp;]]>", "<?pi a>b?>"}).Draw(t, "aside") +
				element(t, depth+1)
		}
		return tag + "</" + name + " >"
	}
	rapid.Check(t, func(t *rapid.T) {
		if src := `<!DOCTYPE a [<!ENTITY e "<>"> <!-- ' -->]>` + element(t, 0); !agreesWithLibrary(t, "made up", src) {
			t.Fatalf("not XML: %s", src)
		}
	})
}
