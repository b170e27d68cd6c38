package cli

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"catchword/app"
)

// A level is a kind of row. Its keys are public: add to them, but before
// "error" and never in place of one.
type level struct {
	keys    []string
	order   func(*app.Page) []int // what has rows, in reading order
	row     func(p checkedPage, i int) []any
	checked bool // its rows need the page's check, which the other levels do not pay for
}

// A checkedPage is a page with its check, which is nil unless the level asks for it.
type checkedPage struct {
	*app.Page
	check *app.Check
}

var (
	pageLevel = level{
		strings.Fields("page width height lines words noise_share confidence lexicality missed_text " +
			"accuracy accuracy_low accuracy_high problems advice gain blank run status note language script unfamiliar assigned error"),
		func(*app.Page) []int { return []int{0} }, pageRow, false,
	}
	blockLevel = level{
		strings.Fields("page id x0 y0 x1 y1 text language dictionary trigram garbage sufficient gain role error"),
		blockOrder, blockRow, false,
	}
	lineLevel = level{
		strings.Fields("page id x0 y0 x1 y1 text confidence lexicality accuracy label p_text source role ocr error"),
		(*app.Page).LineOrder, lineRow, false,
	}
	wordLevel = level{
		strings.Fields("page id x0 y0 x1 y1 text confidence label p_text source p_wrong correction style ocr error"),
		boxOrder, wordRow, true,
	}
	levels = map[string]level{"page": pageLevel, "block": blockLevel, "line": lineLevel, "word": wordLevel}
)

func blockOrder(p *app.Page) (blocks []int) {
	seen := make([]bool, len(p.OCR.Blocks))
	for _, line := range p.LineOrder() {
		if b := p.OCR.BlockOf(line); !seen[b] {
			blocks, seen[b] = append(blocks, b), true
		}
	}
	return blocks
}

func boxOrder(p *app.Page) (boxes []int) {
	for _, line := range p.LineOrder() {
		for b := p.OCR.Lines[line].First; b < p.OCR.Lines[line].End; b++ {
			boxes = append(boxes, b)
		}
	}
	return boxes
}

// keysWith are the level's keys and one more.
func (l level) keysWith(key string) []string {
	return slices.Insert(slices.Clone(l.keys), len(l.keys)-1, key)
}

func pageRow(p checkedPage, _ int) []any {
	var problems []string
	for _, problem := range p.Problems {
		problems = append(problems, problem.Kind.String())
	}
	var lines, words any
	if p.HasOCR {
		lines, words = len(p.OCR.Lines), p.Words()
	}
	return []any{
		p.Name, orNull(p.OCR.Width), orNull(p.OCR.Height), lines, words, p.NoiseShare, p.Confidence, p.Lexicality,
		p.MissedText, p.Accuracy, p.Low, p.High, problems, p.Advice.String(), p.Gain, p.Blank, orNull(p.Run),
		orNull(string(p.Status)), orNull(p.Note), p.Languages(), p.Scripts(), p.Unfamiliar, orNull(p.Assignee),
	}
}

func blockRow(p checkedPage, i int) []any {
	b := p.Blocks()[i]
	return append(place(p.Name, p.OCR.Blocks[i].ID, p.OCR.Blocks[i].Rect, p.OCR.BlockText(i)),
		orNull(b.Language), b.Dictionary, b.Trigram, b.Garbage, b.Sufficient, b.Gain, p.BlockRole(i).String())
}

func lineRow(p checkedPage, i int) []any {
	l, v := &p.OCR.Lines[i], p.OCR.LineVerdict(i, p.Verdicts)
	return append(place(p.Name, l.ID, l.Rect, l.Text),
		l.Confidence, p.LineLexicality(i), p.LineAccuracy(i), v.Label.String(), v.PText, v.Source.String(), p.Role(i).String(), l.Text)
}

// wordRow is nil for a box that stands for a line without words.
func wordRow(p checkedPage, i int) []any {
	if p.OCR.Lines[p.OCR.Boxes[i].Line].Wordless {
		return nil
	}
	return boxRow(p, i)
}

func boxRow(p checkedPage, i int) []any {
	b, v := &p.OCR.Boxes[i], p.Verdicts[i]
	var correction any
	if w, ok := p.Correction(i); ok && w.First == i {
		correction = cmp.Or(w.Text, app.DeletedText)
	}
	return append(place(p.Name, b.ID, b.Rect, b.Text),
		b.Confidence, v.Label.String(), v.PText, v.Source.String(), p.check.PWrong[i], correction, b.Style.Names(), b.Text)
}

func place(name, id string, r image.Rectangle, text string) []any {
	row := append(make([]any, 0, 16), name, id, nil, nil, nil, nil, text)
	if r != (image.Rectangle{}) {
		row[2], row[3], row[4], row[5] = r.Min.X, r.Min.Y, r.Max.X, r.Max.Y
	}
	return row
}

// orNull is null for a value that is zero because it is not known.
func orNull[T comparable](v T) any {
	if v == *new(T) {
		return nil
	}
	return v
}
