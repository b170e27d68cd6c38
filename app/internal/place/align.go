package place

import (
	"slices"
	"strings"

	"catchword/engine/score"
	"catchword/labels"
)

// transcribedWords shares a transcription among a line's boxes. Each of its words
// goes to the box that most of its characters align with, or else to the box before.
func (t *Text) transcribedWords(line int, text string) []Word {
	l := &t.ocr.Lines[line]
	all, read := make([]Word, l.End-l.First), make([]string, l.End-l.First)
	for i := range all {
		all[i] = t.Read(labels.Span{First: l.First + i, End: l.First + i + 1})
		read[i], all[i].Text, all[i].State = all[i].Read, "", Transcribed
	}
	fields := strings.Fields(text)
	for field, box := range Align(read, fields) {
		all[box].Text = strings.TrimSpace(all[box].Text + " " + fields[field])
	}
	return all
}

// Align returns for each printed word the index of the word that was read for it. The indices never fall.
// read must not be empty.
func Align(read, printed []string) []int {
	a, wordOfA := characters(read)
	b, wordOfB := characters(printed)
	votes := make([][]int, len(printed))
	for i := range votes {
		votes[i] = make([]int, len(read))
	}
	var i, j int
	for _, op := range score.Edits(a, b) {
		if (op == score.Keep || op == score.Substitute) && wordOfA[i] >= 0 && wordOfB[j] >= 0 {
			votes[wordOfB[j]][wordOfA[i]]++
		}
		if op != score.Insert {
			i++
		}
		if op != score.Delete {
			j++
		}
	}
	owner, last := make([]int, len(printed)), 0
	for field, counts := range votes {
		last += slices.Index(counts[last:], slices.Max(counts[last:]))
		owner[field] = last
	}
	return owner
}

// characters spells out some words, folded, with the word of each character. That of a space between them is -1.
func characters(words []string) (chars []string, wordOf []int) {
	for i, w := range words {
		if i > 0 {
			chars, wordOf = append(chars, " "), append(wordOf, -1)
		}
		for c := range score.Characters(score.Corpus.Apply(w)) {
			chars, wordOf = append(chars, c), append(wordOf, i)
		}
	}
	return chars, wordOf
}
