package lexicon

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"catchword/engine/page"
	"catchword/internal/testkit"
)

func save(t testing.TB, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// listing is a Set with only the words of this file.
func listing(t testing.TB, content string, patterns ...string) *Set {
	return testkit.Must(Load(Options{Lists: []string{save(t, "words.txt", content)}, Patterns: patterns, Models: []string{}}))
}

func pageOf(text string) *page.Page {
	p := &page.Page{}
	for line := range strings.Lines(text) {
		var words []page.Box
		for w := range strings.FieldsSeq(line) {
			words = append(words, page.Box{Text: w})
		}
		p.AddLine(page.Line{}, words...)
	}
	p.Finish()
	return p
}

func lexicality(s *Set, text string) float64 {
	p := pageOf(text)
	return s.Read(p).Lexicality(0, len(p.Boxes))
}

func TestLexicality(t *testing.T) {
	s := listing(t, "iudicare\nvivos\nmortuos\nventurus\nhomme\n")
	for name, c := range map[string]struct {
		text string
		want float64
	}{
		"the paper's example":      {"judicarc", 1 - 1.0/8},
		"patterns are free":        {"Judicare uiuoſ VENTVRVS", 1},
		"edits add up":             {"iudicar morrtuos vcnturvz", 1 - 4.0/23},
		"punctuation is free":      {"(iudicare, „vivos“/mortuos.) — 1668", 1},
		"abbreviations are free":   {"S. XIV l'homme vivoz", 1 - 1.0/10},
		"a digit is a misreading":  {"m0rtuos", 1 - 1.0/7},
		"a broken word":            {"vivos iudi-\ncare", 1},
		"with a double hyphen":     {"vivos iudi⸗\ncare", 1},
		"with a hyphen apart":      {"vivos iudi -\ncarc", 1 - 1.0/13},
		"with no hyphen":           {"vivos iudi\ncare", 1},
		"with an error":            {"iudi¬\ncarc", 1 - 1.0/8},
		"broken at the page's end": {"vivos iudi-", 1},
		"a word near none":         {"xxkkxxkkxxkkxxk", 1 - 5.0/15},
	} {
		if got := lexicality(s, c.text); !(math.Abs(got-c.want) < 1e-6) {
			t.Errorf("%s: %.4f, want %.4f", name, got, c.want)
		}
	}
	if got := lexicality(s, "1668 . . ."); page.Known(got) {
		t.Errorf("%v without letters", got)
	}
}

func TestLinesWithoutWordsReadTheSame(t *testing.T) {
	p := &page.Page{}
	p.AddLine(page.Line{Text: "vivoz iudi-"})
	p.AddLine(page.Line{Text: "carc, vivos"})
	want := []Word{{Chars: 9, Distance: 1.5}, {Chars: 9, Distance: 0.5}}
	if got := listing(t, "iudicare vivos").Read(p).Words; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPatternTables(t *testing.T) {
	for language, c := range map[string]struct{ same, different string }{
		"de": {
			"vnnd:und Theil:Teil ſeyn:sein Hertz:Herz vmb:um Fraw:Frau wol:wohl diß:dies ſchoͤn:schön kompt:kommt vñd:und Kayſer:Kaiser",
			"fein:sein nnd:und Hans:Haus",
		},
		"fr": {
			"roy:roi auoit:avait eſtre:être meſme:même faict:fait aultre:autre loix:lois enfans:enfants ſçauoir:savoir hõme:homme",
			"fon:son qni:qui",
		},
		"la": {
			"iudicare:judicare vt:ut cœlum:caelum hyems:hiems gracia:gratia cũ:cum atq:atque nunquam:numquam author:autor ꝑ:per",
			"eft:est anus:annus",
		},
		"en": {
			"tyme:time vvith:with olde:old bookes:books giveth:gives publick:public errour:error vpon:upon nacion:nation",
			"tbe:the fame:same",
		},
	} {
		for pairs, want := range map[string]bool{c.same: true, c.different: false} {
			for _, r := range parsePatterns(pairs) {
				if listing(t, r.To).Known(language, r.From) != want {
					t.Errorf("%s: %s for %s is not %v", language, r.From, r.To, want)
				}
			}
		}
	}
}

func TestUsersPatterns(t *testing.T) {
	patterns := save(t, "mine.txt", "# everywhere\r\nkw -> qu\r\nlanguage deu\r\nou au\r\nlanguage all\r\nwa ua\r\n")
	s := listing(t, "quelle haus lingua", patterns)
	for _, c := range []struct {
		language, word string
		want           bool
	}{{"de", "Kwelle", true}, {"fr", "kwelle", true}, {"de", "Hous", true}, {"la", "hous", false}, {"la", "lingwa", true}} {
		if s.Known(c.language, c.word) != c.want {
			t.Errorf("%s in %s is not %v", c.word, c.language, c.want)
		}
	}
}

func TestWordListsAsPeopleSaveThem(t *testing.T) {
	const plain = "schön\nété\nœuvre\n"
	for name, content := range map[string]string{
		"byte order mark": "\ufeff" + plain,
		"UTF-16":          testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)),
		"Windows-1252":    testkit.Must(charmap.Windows1252.NewEncoder().String(plain)),
		"CRLF":            "\r\n schön \r\n\r\nété\r\nœuvre",
		"CR":              "# mine\rschön\rété\rœuvre\r",
		"decomposed":      "scho\u0308n\ne\u0301te\u0301\nœuvre\n",
		"capitals":        "SCHÖN\nÉTÉ\nŒUVRE\n",
		"with counts":     "\"schön\";12\nété,3\n7\tœuvre\n",
		"Hunspell":        "3\nschön/Sx\nété/S po:nom\nœuvre\n",
		"running text":    "Schön, été / œuvre.",
	} {
		if got := lexicality(listing(t, content), "schön étéx œuvre"); !(math.Abs(got-13.0/14) < 1e-6) {
			t.Errorf("%s: %.4f", name, got)
		}
	}
}

func TestBadFilesAreNamedWithTheirCause(t *testing.T) {
	for _, c := range []struct {
		options Options
		want    string
	}{
		{Options{Lists: []string{"absent.txt"}}, "absent.txt"},
		{Options{Lists: []string{save(t, "empty.txt", "\n12\n")}}, "empty.txt: the file holds no words"},
		{Options{Lists: []string{save(t, "list.xlsx", "PK\x03\x04")}}, "list.xlsx: this is an office document"},
		{Options{Lists: []string{save(t, "cut.traineddata", "\x18\x00")}}, "cut.traineddata"},
		{Options{Patterns: []string{save(t, "p.txt", "a b\nc d e f")}}, "p.txt, line 2"},
		{Options{Patterns: []string{save(t, "p.txt", "language Elvish")}}, `p.txt: "Elvish" is no language`},
	} {
		if _, err := Load(c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v, want %q", err, c.want)
		}
	}
}

func TestWithoutALexiconOnlyTheLanguageIsKnown(t *testing.T) {
	const text = "Es iſt nicht gut/ daß der Menſch allein ſey/ vnd ich wil jhm eine Gehuͤlffin machen"
	t.Setenv("TESSDATA_PREFIX", filepath.Dir(save(t, "deu.traineddata", "damaged")))
	for name, s := range map[string]*Set{
		"nil": nil, "zero": {}, "no models": testkit.Must(Load(Options{Models: []string{}})),
		"a damaged model": testkit.Must(Load(Options{})), "a few transcriptions": new(Set).With([]string{text}),
	} {
		if page.Known(lexicality(s, text)) || s.Known("de", "gut") || s.Trigrams("de") != nil ||
			s.Corrections("de", "gnt") != nil || s.Detect(text) != "de" {
			t.Errorf("%s: lexicality %v, language %q", name, lexicality(s, text), s.Detect(text))
		}
	}
}

func TestTranscriptionsGrowTheLexicon(t *testing.T) {
	s := listing(t, "furnus")
	grown := s.With([]string{"Glauberus, Alca-\nheſt vnd Mira⸗"})
	for word, want := range map[string]bool{"furnus": true, "Glauberus": true, "alcahest": true, "Alca": false, "Mira": false} {
		if grown.Known("la", word) != want {
			t.Errorf("%s is not %v", word, want)
		}
	}
	if s.Known("la", "Glauberus") || s.Fingerprint() == grown.Fingerprint() || s.Fingerprint() != listing(t, "furnus").Fingerprint() {
		t.Error("growing must give another Set, and only that another fingerprint")
	}
}

func TestCompounds(t *testing.T) {
	s := listing(t, "wein traube geburt tage arma")
	if !s.Known("de", "Weintraube") || !s.Known("de", "Geburtstage") || !s.Known("la", "armaque") ||
		s.Known("de", "weintraube") || s.Known("fr", "Weintraube") {
		t.Error("German nouns and Latin -que join words, and nothing else does")
	}
}

func TestCorrections(t *testing.T) {
	s := listing(t, "iudicare vivos")
	for word, want := range map[string][]string{"(judicarc,": {"(judicare,"}, "vivoss": {"vivos"}, "judicare": nil, "jndicarc": nil} {
		if got := s.Corrections("la", word); !slices.Equal(got, want) {
			t.Errorf("%s: %q, want %q", word, got, want)
		}
	}
}

func TestTrigramsAreRanked(t *testing.T) {
	if got := listing(t, "Haſe hast rast gast").Trigrams("de"); got["ast"] != 1 || got["has"] != 2 || len(got) != 5 {
		t.Errorf("got %v", got)
	}
}

func TestDetect(t *testing.T) {
	for want, text := range map[string]string{
		"de": "Vnd als er auff den Berg kam/ da fahe er die Stadt/ vnd fprach zu fich",
		"fr": "Il eftoit vne fois vn Roy qui auoit dans fon palais les plus belles chofes",
		"la": "Gallia eft omnis diuifa in partes tres, quarum vnam incolunt Belgæ, qui cum Germanis non funt, fed etiam",
		"en": "It was the cuftom of thofe times, that all which had been faid fhould be written",
		"nl": "In het begin was het niet een stad, maar ook een dorp dat aan de rivier lag",
		"":   "1668 — 12",
	} {
		if got := new(Set).Detect(text); got != want {
			t.Errorf("%q is in %q, want %q", text, got, want)
		}
	}
}

func TestLanguageCode(t *testing.T) {
	for name, want := range map[string]string{
		"deu_latf": "de", "frk+lat": "de", "de-AT": "de", "OldFrench": "fr", "lat": "la", "Latin": "", "ces": "cs", "glauanno": "",
	} {
		if got := languageCode(name); got != want {
			t.Errorf("%s: %q, want %q", name, got, want)
		}
	}
}
