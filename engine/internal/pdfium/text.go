package pdfium

import (
	"fmt"
	"unicode"
	"unicode/utf16"

	"github.com/klippa-app/go-pdfium/enums"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
)

// maxCharacters is for one page, and several times what the largest newspaper has.
const maxCharacters = 2_000_000

// A piece is characters between spaces, with their box in the page's own space.
type piece struct {
	text        []uint16
	box         box
	first, last int // its characters
	space       box // of the space that the file has after it; zero if there is none
}

// words returns the words whose middle lies on what is shown of the page.
func (p openPage) words(c contents, toShown Matrix, shown box) (words []Word) {
	pieces := p.pieces(c)
	for i, w := range pieces {
		// Tesseract stretches a word together with its space over the word's print. The next word then begins further on.
		if w.space.touches(w.box) && (i+1 == len(pieces) || !w.space.touches(pieces[i+1].box)) {
			w.box = w.box.union(w.space)
		}
		b := toShown.around(w.box)
		x, y := (b.left+b.right)/2, (b.top+b.bottom)/2
		if x >= shown.left && x < shown.right && y >= shown.top && y < shown.bottom {
			words = append(words, Word{string(utf16.Decode(w.text)), b.left, b.top, b.right, b.bottom})
		}
	}
	return words
}

func (p openPage) pieces(c contents) (pieces []piece) {
	text := p.loadText(c)
	count := must(p.api.FPDFText_CountChars(&requests.FPDFText_CountChars{TextPage: text})).Count
	if count > maxCharacters {
		panic(failure{fmt.Errorf("it has more than the limit of %d characters", maxCharacters)})
	}
	inWord := false
	for i := range count {
		r := rune(must(p.api.FPDFText_GetUnicode(&requests.FPDFText_GetUnicode{TextPage: text, Index: i})).Unicode)
		// PDFium puts this code for a hyphen that ends a line, and no space after it.
		endsLine := r == 2 && must(p.api.FPDFText_IsHyphen(&requests.FPDFText_IsHyphen{TextPage: text, Index: i})).IsHyphen
		switch {
		case endsLine:
			r = '-'
		case unicode.IsSpace(r):
			if inWord && !must(p.api.FPDFText_IsGenerated(&requests.FPDFText_IsGenerated{TextPage: text, Index: i})).IsGenerated {
				pieces[len(pieces)-1].space = p.boxOf(text, i)
			}
			inWord = false
			continue
		case unicode.IsControl(r):
			continue
		}
		if !inWord {
			pieces = append(pieces, piece{first: i})
		}
		w := &pieces[len(pieces)-1]
		w.text, w.last = appendUnits(w.text, r), i
		inWord = !endsLine
	}
	for i, w := range pieces {
		pieces[i].box = p.boxOf(text, w.first).union(p.boxOf(text, w.last))
	}
	must(p.api.FPDFText_ClosePage(&requests.FPDFText_ClosePage{TextPage: text}))
	return pieces
}

// boxOf returns a character's box, which is as high as its font and as long as its step.
func (p openPage) boxOf(text references.FPDF_TEXTPAGE, index int) box {
	e := must(p.api.FPDFText_GetLooseCharBox(&requests.FPDFText_GetLooseCharBox{TextPage: text, Index: index})).Rect
	return Matrix{A: 1, D: 1}.around(box{float64(e.Left), float64(e.Bottom), float64(e.Right), float64(e.Top)})
}

// appendUnits takes a character, or half of one.
func appendUnits(text []uint16, r rune) []uint16 {
	if utf16.IsSurrogate(r) {
		return append(text, uint16(r))
	}
	return utf16.AppendRune(text, r)
}

// loadText has PDFium read the text with the page turned so that most of it is upright,
// since it sorts each line from the left of the page as that is shown.
func (p openPage) loadText(c contents) references.FPDF_TEXTPAGE {
	upright := 0
	for quarters, pieces := range c.textTurns {
		if pieces > c.textTurns[upright] {
			upright = quarters
		}
	}
	own := must(p.api.FPDFPage_GetRotation(&requests.FPDFPage_GetRotation{Page: p.page})).PageRotation
	must(p.api.FPDFPage_SetRotation(&requests.FPDFPage_SetRotation{Page: p.page, Rotate: enums.FPDF_PAGE_ROTATION(upright)}))
	text := must(p.api.FPDFText_LoadPage(&requests.FPDFText_LoadPage{Page: p.page})).TextPage
	must(p.api.FPDFPage_SetRotation(&requests.FPDFPage_SetRotation{Page: p.page, Rotate: own}))
	return text
}
