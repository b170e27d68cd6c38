package rerun

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

func near(got, want float64) bool {
	return math.Abs(got-want) < 1e-9 || math.IsNaN(got) && math.IsNaN(want)
}

func TestGarbageRules(t *testing.T) {
	for rule, tokens := range []string{
		"abababababababababab Schiff eau Herbsts strengths HERR Ab McLean a. (ab) l'un- e-s-t — 1784 uͤber ſchoͤn λόγος 漢字漢字漢字漢字",
		"ababababababababababa",
		"Schifffahrt ... uͤuͤuͤ",
		"queue éaüo",
		"Angstschweiß",
		"strngethsp",
		"ABc",
		"aBc",
		"a.,",
		"ab,c;de l'un--",
	} {
		for token := range strings.FieldsSeq(tokens) {
			if got := garbageRule(token); got != rule {
				t.Errorf("%s breaks rule %d, want %d", token, got, rule)
			}
		}
	}
}

func TestTokensJoinBrokenWords(t *testing.T) {
	got := appendTokens(nil, "ein Wör⸗\nter-\nbuch -\n1784-\n85 Ende-")
	if want := []string{"ein", "Wörterbuch", "-", "1784-", "85", "Ende-"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestShares(t *testing.T) {
	tokens := []string{"Haus,", "12.", "|", "ſehr", "xq"}
	if got := dictionaryShare(tokens, func(w string) bool { return w == "Haus," || w == "ſehr" }); !near(got, 9.0/12) {
		t.Errorf("the dictionary share is %v", got)
	}
	if got := punctuationShare(tokens); !near(got, 3.0/15) {
		t.Errorf("the punctuation share is %v", got)
	}
	// The trigrams are hau, aus, seh, ehr and, with none across the hyphen, übe.
	ranks := map[string]int{"aus": 1, "seh": 501, "übe": 1000, "ers": 2}
	if got := trigramScore(append(tokens, "Übe-rs"), ranks); !near(got, (1+0.5+0.001)/5) {
		t.Errorf("the trigram score is %v", got)
	}
}

// plainPage parts blocks at bars, and lines at line breaks.
func plainPage(text string) *page.Page {
	p := &page.Page{}
	for block := range strings.SplitSeq(text, "|") {
		p.AddBlock("", p.Bounds())
		for line := range strings.Lines(block) {
			p.AddLine(page.Line{Text: line})
		}
	}
	p.Finish()
	return p
}

func TestMeasure(t *testing.T) {
	list := filepath.Join(t.TempDir(), "words.txt")
	if err := os.WriteFile(list, []byte("der\nund\ndie\nnicht\nWelt\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	german, french := strings.Repeat("der und die nicht Welt ", 20), strings.Repeat("le roi est dans la ville ", 13)
	p := plainPage("die Wxlt|" + german + "|" + french + "|17")
	p.Year = 1700
	blocks := Measure(p, testkit.Must(lexicon.Load(lexicon.Options{Lists: []string{list}, Models: []string{}})), 0)
	for i, want := range []Block{
		{Language: "de", Dictionary: 3.0 / 7, Chars: 8},
		{Language: "de", Dictionary: 1, Chars: 459},
		{Language: "fr", Chars: 324},
		{Language: "de", Dictionary: math.NaN(), Chars: 2},
	} {
		b := blocks[i]
		if b.Language != want.Language || !near(b.Dictionary, want.Dictionary) || b.Chars != want.Chars ||
			b.Year != 1700 || !near(b.PageDictionary, (8*3.0/7+459)/791) {
			t.Errorf("block %d is %+v", i, b)
		}
	}
	if b := Measure(p, nil, 1800)[1]; b.Language != "de" || page.Known(b.Dictionary) || page.Known(b.Trigram) || b.Year != 1800 {
		t.Errorf("without a lexicon the block is %+v", b)
	}
	if blocks := Measure(&page.Page{}, nil, 0); len(blocks) != 0 {
		t.Errorf("an empty page has %v", blocks)
	}
}

func BenchmarkMeasure(b *testing.B) {
	words := testkit.Must(lexicon.Load(lexicon.Options{}))
	var pages []*page.Page
	for _, e := range testkit.Must(corpus.Pages(corpus.Shared(b))) {
		pages = append(pages, testkit.Must(e.Read()))
		Measure(pages[len(pages)-1], words, 0) // builds the lexicons
	}
	for b.Loop() {
		for _, p := range pages {
			Measure(p, words, 0)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(pages)), "µs/page")
}
