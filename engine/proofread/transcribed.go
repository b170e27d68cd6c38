package proofread

import (
	"slices"
	"strings"

	"catchword/engine/internal/misread"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/engine/truth"
)

// A Transcribed page has some or all of its printed lines.
type Transcribed struct {
	Input
	// Printed is for each box the text of the line that it lies on, or "" if that is not known.
	Printed []string
}

// Transcribe places the page's boxes on transcribed lines.
func (p Input) Transcribe(lines []page.Transcription) Transcribed {
	t := Transcribed{Input: p, Printed: make([]string, len(p.Boxes))}
	for i, line := range truth.LinesUnder(p.Page, lines) {
		if line >= 0 && !p.Lines[p.Boxes[i].Line].Wordless {
			t.Printed[i] = lines[line].Text
		}
	}
	return t
}

// IsOn reports whether a printed line has a text: all of its words, by their
// [Core], or if it has no letter or digit, its folded characters.
func IsOn(line, text string) bool {
	words := cores(text)
	if len(words) == 0 {
		return strings.Contains(score.Corpus.Apply(line), score.Corpus.Apply(text))
	}
	printed := cores(line)
	return !slices.ContainsFunc(words, func(w string) bool { return !slices.Contains(printed, w) })
}

// A markedWord is a word of OCR whose truth is known.
type markedWord struct {
	phrase
	improved bool // as [Input.Improved]
	builtin  bool
	box      int
	line     string // as printed
	wrong    bool
	printed  string // the folded word or two that it stands for, or "" if none is near
	right    string // the same as the transcription has it
}

// marks returns the page's words that lie on transcribed lines.
func (t Transcribed) marks(language string) []markedWord {
	improved, builtin := t.Improved(), t.byBuiltin()
	words, byLine := t.words(), map[string][]int{}
	var marks []markedWord
	for box, line := range t.Printed {
		if line != "" {
			byLine[line] = append(byLine[line], len(marks))
			around := phraseAt(t.Page, words, box, language)
			marks = append(marks, markedWord{phrase: around, improved: improved, builtin: builtin, box: box, line: line})
		}
	}
	for line, indices := range byLine {
		printed := newPrintedLine(line)
		for _, i := range indices {
			printed.read[marks[i].core]++
		}
		for _, i := range indices {
			printed.mark(&marks[i])
		}
	}
	return marks
}

// A printedLine is a transcription, cut into words.
type printedLine struct {
	text          string
	fields, cores []string
	read          map[string]int // how often the OCR on the line has each word
}

func newPrintedLine(text string) printedLine {
	l := printedLine{text: text, fields: strings.Fields(text), read: map[string]int{}}
	for _, field := range l.fields {
		l.cores = append(l.cores, Core(field))
	}
	return l
}

// mark says whether a word is wrong, and pairs a wrong one with the nearest word,
// or two words, that the OCR does not already have. A pair that differs in over
// half of its letters is left out, unless both are single letters.
func (l printedLine) mark(w *markedWord) {
	if w.core == "" {
		w.wrong = !IsOn(l.text, w.lead)
		return
	}
	if i := slices.Index(l.cores, w.core); i >= 0 {
		w.printed, w.right = w.core, l.fields[i]
		return
	}
	w.wrong = true
	if len(w.core) > longestWord {
		return
	}
	nearest := max(len([]rune(w.core))/2, 1) + 1
	try := func(right, core string) {
		if core == "" || len(core) > longestWord {
			return
		}
		if d := misread.Distance(w.core, core); d < nearest {
			nearest, w.printed, w.right = d, core, right
		}
	}
	for i, core := range l.cores {
		if l.read[core] == 0 || slices.Index(l.cores, core) < i {
			try(l.fields[i], core)
		}
	}
	for i := 1; i < len(l.fields); i++ {
		if two := l.fields[i-1] + " " + l.fields[i]; l.cores[i-1] != "" && l.cores[i] != "" {
			try(two, Core(two))
		}
	}
}

// Corrections returns what the transcribed lines say of each word on them.
func (t Transcribed) Corrections() []Correction {
	var all []Correction
	for _, w := range t.marks("") {
		if w.core != "" {
			all = append(all, Correction{t.Boxes[w.box].Text, w.right})
		}
	}
	return all
}

// ByWord takes the correction of a whole line apart, into what it says of each word that was read.
func (c Correction) ByWord() []Correction {
	read, printed := c.Read, c.Right
	var boxes []page.Box
	for field := range strings.FieldsSeq(read) {
		boxes = append(boxes, page.Box{Text: field})
	}
	p := new(page.Page)
	p.AddLine(page.Line{}, boxes...)
	return Transcribed{Input{Page: p}, slices.Repeat([]string{printed}, len(p.Boxes))}.Corrections()
}
