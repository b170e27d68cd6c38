package lexicon

import (
	"slices"
	"strings"
	"testing"

	"catchword/engine/page"
)

func oneLine(text string) *page.Page {
	var words []page.Box
	for word := range strings.FieldsSeq(text) {
		words = append(words, page.Box{Text: word})
	}
	p := &page.Page{}
	p.AddLine(page.Line{}, words...)
	p.Finish()
	return p
}

func TestTwoScriptsAreFoundAndTheirMissingListsNamed(t *testing.T) {
	s := &Set{installed: &installed{}}
	r := s.Read(oneLine(strings.Repeat("el rey de la tierra que es muy grande y por los siglos βασιλεύς πόλεμος ", 5)))
	if r.Language != "es" || r.Second != "el" || !slices.Equal(r.Scripts, []string{"Latin", "Greek"}) {
		t.Errorf("got %q, %q and %v", r.Language, r.Second, r.Scripts)
	}
	if notes := s.Notes(); len(notes) != 1 || !strings.Contains(notes[0], "Spanish") || !strings.Contains(notes[0], "tesseract-ocr-spa") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestShortTokensAloneAreNoWords(t *testing.T) {
	specks, prose := &Reading{}, &Reading{}
	for _, n := range []float32{2, 1, 2, 2, 3, 1, 2, 2, 1, 2} {
		specks.Words = append(specks.Words, Word{Chars: n})
		prose.Words = append(prose.Words, Word{Chars: n}, Word{Chars: 5})
	}
	if a, b, short := specks.Lexicality(0, 10), prose.Lexicality(0, 20), specks.Lexicality(0, 3); a > 0.3 || b != 1 || short != 1 {
		t.Errorf("specks have %v, prose %v, and a short line %v", a, b, short)
	}
}
