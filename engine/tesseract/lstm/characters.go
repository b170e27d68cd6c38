package lstm

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/bidi"
	"golang.org/x/text/unicode/norm"

	"catchword/engine/score"
	"catchword/engine/tessdata"
)

// A kin says how a historical character relates to those of a modern model.
type kin struct {
	looks []string // what the model takes it for
	means string   // what it stands for in a dictionary, if one character does
}

var kinships = map[string]kin{
	"ſ": {[]string{"f"}, "s"}, "ꝛ": {[]string{"r", "z"}, "r"}, "ß": {[]string{"B", "s"}, ""}, "ʒ": {[]string{"z"}, "z"},
	"aͤ": {[]string{"ä"}, "ä"}, "oͤ": {[]string{"ö"}, "ö"}, "uͤ": {[]string{"ü"}, "ü"}, "ů": {[]string{"ü", "u"}, "u"},
	"Aͤ": {[]string{"Ä"}, "Ä"}, "Oͤ": {[]string{"Ö"}, "Ö"}, "Uͤ": {[]string{"Ü"}, "Ü"},
	"⸗": {[]string{"-"}, "-"}, "¬": {[]string{"-"}, "-"}, "‐": {[]string{"-"}, "-"}, "–": {[]string{"-", "—"}, "-"}, "—": {[]string{"-"}, ""},
	"’": {[]string{"'"}, "'"}, "ʼ": {[]string{"'"}, "'"}, "'": {[]string{"’"}, "’"},
	"æ": {[]string{"e", "a"}, ""}, "œ": {[]string{"e", "o"}, ""}, "ę": {[]string{"e"}, "e"}, "ı": {[]string{"i"}, "i"},
	"ꝑ": {[]string{"p"}, ""}, "ꝓ": {[]string{"p"}, ""}, "ꝗ": {[]string{"q"}, ""}, "ꝙ": {[]string{"q"}, ""},
	"ꝯ": {[]string{"9"}, ""}, "ꝰ": {[]string{"'", "9"}, ""}, "⁊": {[]string{"z", "7"}, ""}, "ꝫ": {[]string{"z", "3"}, ""},
	"đ": {[]string{"d"}, ""}, "ł": {[]string{"l"}, ""}, "þ": {[]string{"p"}, ""},
}

// kinOf takes any other character for its first letter without accents.
func kinOf(char string, model *tessdata.Recognizer) kin {
	if k, ok := kinships[char]; ok && slices.ContainsFunc(k.looks, model.Knows) {
		return k
	}
	base := string([]rune(norm.NFKD.String(char))[0])
	return kin{looks: []string{base}}
}

// Characters splits text into letters with their marks.
func Characters(text string) []string { return slices.Collect(score.Characters(text)) }

// dropped are what Tesseract itself removes or splits before it looks a character up.
var dropped = strings.NewReplacer("ﬁ", "fi", "ﬂ", "fl", "\u0640", "")

// Normalise is [Tidy], less what Tesseract itself removes or splits.
func Normalise(text string) string { return dropped.Replace(Tidy(text)) }

// Tidy is a transcription as trainers take it: composed, on one line, with single
// spaces and nothing invisible. A soft hyphen at the end was printed.
func Tidy(text string) string {
	if start, ok := strings.CutSuffix(strings.TrimSpace(text), "\u00ad"); ok {
		text = start + "-"
	}
	visible := strings.Map(func(r rune) rune {
		if !unicode.IsSpace(r) && (unicode.IsControl(r) || strings.ContainsRune("\u00ad\u200b\u200e\u200f\ufeff", r)) {
			return -1
		}
		return r
	}, text)
	return strings.Join(strings.Fields(norm.NFC.String(visible)), " ")
}

// Spellable reports whether Tesseract can be trained to write a text. Its
// characters take at most 30 bytes, and it would need right-to-left text reversed.
func Spellable(text string) bool {
	backwards := 0
	for char := range score.Characters(text) {
		if len(char) > 30 || len(char) > 1 && char[0] == ' ' {
			return false
		}
		if p, _ := bidi.LookupString(char); p.Class() == bidi.R || p.Class() == bidi.AL {
			backwards++
		}
	}
	return text != "" && backwards < 2
}

// LearnCharacters adds to the model the characters of the texts that it lacks,
// and returns them. A letter with its marks is one character: the network sees
// them at one place, and has only to learn one more shape.
func LearnCharacters(model *tessdata.Recognizer, texts []string) []string {
	counts, lacking := map[string]float64{}, map[string]kin{}
	for _, text := range texts {
		for char := range score.Characters(text) {
			counts[char]++
			if !model.Knows(char) {
				lacking[char] = kinOf(char, model)
			}
		}
	}
	learned := slices.Sorted(maps.Keys(lacking))
	for _, char := range learned {
		k := lacking[char]
		model.Learn(char, k.looks...)
		model.AllowSpelling(char, k.means)
		model.ScaleOdds(char, counts[char]/(counts[char]+counts[k.looks[0]]+1))
	}
	// Where the book has uͤ for ü, the old character gives way at once. Left as
	// an equal rival, it is read beside the new one: "üuͤ".
	for _, char := range learned {
		if k := lacking[char]; k.means == k.looks[0] {
			model.ScaleOdds(k.means, (counts[k.means]+0.1)/(counts[k.means]+counts[char]))
		}
	}
	return learned
}

// mostWords bounds the memory that new words take, at about 2 KB each.
const mostWords = 50_000

// LearnWords adds the texts' words to the model's dictionary, or of very many the commonest.
func LearnWords(model *tessdata.Recognizer, texts []string) {
	counts := map[string]int{}
	for _, text := range texts {
		for _, word := range strings.FieldsFunc(text, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.Co) }) {
			counts[word]++
		}
	}
	words := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], strings.Compare(a, b)) })
	for _, word := range words[:min(len(words), mostWords)] {
		if chars := Characters(word); len(chars) > 1 {
			model.AddWord(chars)
		}
	}
}
