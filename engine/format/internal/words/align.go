package words

import (
	"image"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// Spread shares a rectangle among words by their length, in the direction in
// which a line of that angle and script is read. Their confidence is unknown.
func Spread(texts []string, r image.Rectangle, angle float64) []page.Box {
	frame := page.LineFrame{Angle: angle}.Square()
	level := frame.FromPage().Rect(r)
	text := strings.Join(texts, " ")
	length, backward := float64(utf8.RuneCountInString(text)), IsRightToLeft(text, false)
	x := func(chars int) int {
		offset := int(math.Round(float64(level.Dx()) * float64(chars) / length))
		if backward {
			return level.Max.X - offset
		}
		return level.Min.X + offset
	}
	boxes, at := make([]page.Box, len(texts)), 0
	for i, word := range texts {
		end := at + utf8.RuneCountInString(word)
		share := image.Rect(x(at), level.Min.Y, x(end), level.Max.Y)
		boxes[i] = page.Box{Rect: frame.ToPage().Rect(share), Text: word, Confidence: page.Unknown()}
		at = end + 1
	}
	return boxes
}

// Align puts new words in the place of old ones; neither may be empty. It returns
// what each changed box becomes, by its index in old, which is often nothing.
//
// Words that agree keep their boxes. The others take the boxes of the words that
// they replace, or share that room by [Spread].
func Align(old []page.Box, texts []string, angle float64) map[int][]page.Box {
	a := alignment{old: old, angle: angle, became: map[int][]page.Box{}}
	a.replace(0, len(old), texts)
	return a.became
}

type alignment struct {
	old    []page.Box
	angle  float64
	became map[int][]page.Box
}

// replace aligns old[from:to]. It leaves alone the words that agree at either
// end, and then the first pair in between that agrees, on both sides of which it
// starts again.
func (a *alignment) replace(from, to int, texts []string) {
	const reach = 3 // how many words may have been split or joined before that pair; set by eye
	for to-from > 1 && len(texts) > 1 && a.old[from].Text == texts[0] {
		from, texts = from+1, texts[1:]
	}
	for to-from > 1 && len(texts) > 1 && a.old[to-1].Text == texts[len(texts)-1] {
		to, texts = to-1, texts[:len(texts)-1]
	}
	if to-from == len(texts) {
		for i, was := range a.old[from:to] {
			if was.Text != texts[i] {
				a.became[from+i] = []page.Box{{ID: was.ID, Rect: was.Rect, Text: texts[i], Confidence: page.Unknown(), Style: was.Style, Divided: was.Divided}}
			}
		}
		return
	}
	for i := 1; i < to-from-1; i++ {
		for j := max(1, i-reach); j < min(len(texts)-1, i+reach+1); j++ {
			if a.old[from+i].Text == texts[j] {
				a.replace(from, from+i, texts[:j])
				a.replace(from+i+1, to, texts[j+1:])
				return
			}
		}
	}
	var room image.Rectangle
	for i := from; i < to; i++ {
		room = value.Union(room, a.old[i].Rect)
		a.became[i] = nil
	}
	a.became[from] = Spread(texts, room, a.angle)
}

// Respell returns words that spell text: the given ones, the same in another
// order, or else those that [Align] puts in their place.
func Respell(old []page.Box, text string, angle float64) []page.Box {
	if Spell(old, text) || value.IsBlank(text) {
		return old
	}
	if ordered := Reorder(old, text); ordered != nil {
		return ordered
	}
	became := Align(old, strings.Fields(text), angle)
	var words []page.Box
	for i := range old {
		if others, changed := became[i]; changed {
			words = append(words, others...)
		} else {
			words = append(words, old[i])
		}
	}
	return words
}

// Spell reports whether the words, in their order, are the text. Punctuation may
// be a word of its own, as in much PAGE.
func Spell(words []page.Box, text string) bool {
	for i := range words {
		if !startsWithWord(text, words[i].Text) {
			return false
		}
		text = strings.TrimLeft(text[len(words[i].Text):], " ")
	}
	return text == ""
}

// unspacedScripts is where Thai starts, the first script in Unicode that writes no spaces.
const unspacedScripts = 0xe00

// startsWithWord is false where word is only the first letters of one in text.
func startsWithWord(text, word string) bool {
	rest, found := strings.CutPrefix(text, word)
	if !found || rest == "" || rest[0] == ' ' {
		return found
	}
	last, _ := utf8.DecodeLastRuneInString(word)
	next, _ := utf8.DecodeRuneInString(rest)
	return !unicode.IsLetter(last) || !unicode.IsLetter(next) || last >= unspacedScripts || next >= unspacedScripts
}

// Reorder returns the words in the order in which they spell text, or nil if they do not.
func Reorder(words []page.Box, text string) []page.Box {
	const mostWords = 200 // more than a printed line has; the search is quadratic
	if len(words) > mostWords {
		return nil
	}
	left := slices.Clone(words)
	var ordered []page.Box
	for len(left) > 0 {
		longest := -1
		for i, w := range left {
			if startsWithWord(text, w.Text) && (longest < 0 || len(w.Text) > len(left[longest].Text)) {
				longest = i
			}
		}
		if longest < 0 {
			return nil
		}
		ordered = append(ordered, left[longest])
		text = strings.TrimLeft(text[len(left[longest].Text):], " ")
		left = slices.Delete(left, longest, longest+1)
	}
	if text != "" {
		return nil
	}
	return ordered
}
