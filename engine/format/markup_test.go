package format

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"catchword/engine/files"
)

// describe writes out elements, attributes and text as this package's parser sees them.
func describe(b *strings.Builder, parent element) {
	for text, e := range parent.content {
		if b.WriteString(text); e.exists() {
			b.WriteString("\x00" + e.name())
			for a := range e.attributes {
				fmt.Fprintf(b, " %s=%q", a.name[strings.IndexByte(a.name, ':')+1:], a.value())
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
	parsed, err := parse(src, false)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	var got strings.Builder
	if describe(&got, parsed.document()); got.String() != want {
		t.Fatalf("%s: the parser gives %.300q, encoding/xml %.300q", name, got.String(), want)
	}
	return true
}

// AgreesWithLibrary lets the tests of sample files, which import this package
// through the corpus, reach the parser.
func AgreesWithLibrary(t *testing.T, path string) bool {
	src, err := files.ReadText(path)
	if err != nil {
		t.Fatal(err)
	}
	return agreesWithLibrary(t, filepath.Base(path), src)
}

func TestParserAgreesWithLibraryOnAnyXML(t *testing.T) {
	text := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{"a", " ", "ſ", "=", "/", ">", "&amp;", "&lt;", "&#x17f;", "&#228;", "&quot;", "&apos;", "\n"}), 0, 5),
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
			tag += text.Draw(t, "text") + rapid.SampledFrom([]string{"", "<!-- <a> -->", "<![CDATA[<b>&amp;]]>", "<?pi a>b?>"}).Draw(t, "aside") + element(t, depth+1)
		}
		return tag + "</" + name + " >"
	}
	rapid.Check(t, func(t *rapid.T) {
		if src := `<!DOCTYPE a [<!ENTITY e "<>"> <!-- ' -->]>` + element(t, 0); !agreesWithLibrary(t, "made up", src) {
			t.Fatalf("not XML: %s", src)
		}
	})
}

func TestTidyTextNeedsNoTidying(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := rapid.StringOfN(rapid.OneOf(rapid.Int32Range(0, 0x320), rapid.SampledFrom([]rune(" a"))), 0, 6, -1).Draw(t, "text")
		if plain := norm.NFC.String(strings.Join(strings.Fields(s), " ")); isTidy(s) && plain != s {
			t.Fatalf("%q passes for tidy, but should be %q", s, plain)
		}
		if s = tidy(s + "\xff"); !utf8.ValidString(s) || tidy(s) != s {
			t.Fatalf("%q is not tidy", s)
		}
	})
}
