package main

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"catchword/tools/internal/lineset"
	"catchword/tools/internal/sources"
)

// oneWay gives each printed sign the one character that the reader writes for it.
var oneWay = strings.NewReplacer(
	"¬", "-", "‐", "-", "‑", "-", "\u00ad", "-", "―", "—", "'", "’", "ʼ", "’", "᾽", "’", "᾿", "’", "´", "’", "`", "‘", "‚", ",",
	"…", "...", "⁋", "¶", "✝", "†", "‧", "·", "º", "°", "⁹ ", "ꝰ ", "ĳ", "ij", "ﬀ", "ff", "ﬁ", "fi", "ﬂ", "fl", "ﬃ", "ffi", "ﬄ", "ffl",
	"ﬅ", "ſt", "ﬆ", "st", "\ue8bf", "qꝫ", "\uf1ac", "ꝫ", "\ueba1", "ß", "ϑ", "θ", "ϖ", "π", "ϕ", "φ", "ϰ", "κ", "ϱ", "ρ", "ϐ", "β",
	"ȩ", "ę", "◌", "",
)

var (
	spaceBeforeStop = regexp.MustCompile(`([^ .]) ([,.;:!?)\]])`)
	spaceAfterOpen  = regexp.MustCompile(`([(\[]) `)
	noSpaceAfter    = regexp.MustCompile(`([,;:!?])(\pL)`)
	dashForHyphen   = regexp.MustCompile(`(\pL\pM*)[—“]`)
)

// asPrinted returns a transcription as the reader is to write it, with its accents apart from their letters.
// Printers set a space before or after a stop as the line had room, so there is one rule: none before, one after.
func asPrinted(text string, habits sources.Habits) string {
	text = strings.Join(strings.Fields(norm.NFC.String(text)), " ")
	if habits.OddHyphen {
		text = dashForHyphen.ReplaceAllString(text, "$1-")
	}
	text = norm.NFD.String(oneWay.Replace(text))
	text = spaceBeforeStop.ReplaceAllString(text, "$1$2")
	text = spaceAfterOpen.ReplaceAllString(text, "$1")
	text = noSpaceAfter.ReplaceAllString(text, "$1 $2")
	words := strings.Fields(text)
	for i, word := range words {
		words[i] = inOneScript(word)
	}
	return strings.Join(words, " ")
}

// Letters that look the same, at the same places.
var (
	latinLikeCyrillic = []rune("aceijopxyABCEHIKMOPTX")
	cyrillicLikeLatin = []rune("асеіјорхуАВСЕНІКМОРТХ")
	latinLikeGreek    = []rune("oABEHIKMNOPTXYZ")
	greekLikeLatin    = []rune("οΑΒΕΗΙΚΜΝΟΡΤΧΥΖ")
)

// inOneScript mends a word in which a transcriber typed a letter's double from another script.
func inOneScript(word string) string {
	latin, greek, cyrillic := count(word, unicode.Latin), count(word, unicode.Greek), count(word, unicode.Cyrillic)
	switch {
	case cyrillic >= latin && cyrillic > 0:
		return swap(word, latinLikeCyrillic, cyrillicLikeLatin)
	case greek >= latin && greek > 0:
		return swap(word, latinLikeGreek, greekLikeLatin)
	}
	return swap(swap(word, cyrillicLikeLatin, latinLikeCyrillic), greekLikeLatin, latinLikeGreek)
}

func count(text string, script *unicode.RangeTable) (n int) {
	for _, r := range text {
		if unicode.Is(script, r) {
			n++
		}
	}
	return n
}

func swap(word string, from, to []rune) string {
	return strings.Map(func(r rune) rune {
		for i := range from {
			if r == from[i] {
				return to[i]
			}
		}
		return r
	}, word)
}

// markUnsure notes in each line which of its characters the transcribers may have typed for another.
func markUnsure(lines []lineset.Line, habits sources.Habits) {
	books := map[string]*strings.Builder{}
	for _, l := range lines {
		if books[l.Book] == nil {
			books[l.Book] = new(strings.Builder)
		}
		books[l.Book].WriteString(l.Text)
	}
	byBook := map[string]string{}
	for book, text := range books {
		byBook[book] = unsure(text.String(), habits)
	}
	for i, l := range lines {
		lines[i].Either = byBook[l.Book]
		if habits.ShortS && !strings.Contains(l.Text, "ſ") {
			lines[i].Either += "s"
		}
	}
}

// unsure returns the characters that stand for either of two in a book's Text: u for v and i for j where it
// has next to no v, r for ꝛ and the hyphen for ⸗ in blackletter, and straight quotes for any.
func unsure(text string, habits sources.Habits) string {
	const fewest = 0.01 // v for each u; old prints have some 0.1, since v begins a word
	either := ""
	if habits.ShortS && float64(strings.Count(text, "v")) < fewest*float64(strings.Count(text, "u")) {
		either += "uUiI"
	}
	if habits.Blackletter {
		either += "-"
	}
	if habits.Blackletter && !strings.Contains(text, "ꝛ") {
		either += "r"
	}
	if !habits.Typescript {
		either += `"`
	}
	return either
}
