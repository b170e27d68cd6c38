package main

import (
	"image"
	"slices"
	"strings"
	"unicode"

	"catchword/engine/page"
	"catchword/engine/structure"
)

// The sets of pages.
const (
	transcribed = "corpus, transcriptions"
	tesseract   = "corpus, Tesseract"
	otherRun    = "corpus, other run"
	sourceSet   = "sources"
	typesetSet  = "specimens"
)

// A known page is a reading with the true roles of its print.
type known struct {
	structure.Input
	name, set, book string
	heldOut         bool
	truth           []trueLine
}

type trueLine struct {
	rect  image.Rectangle
	text  string
	roles []page.Role
	order int // in the reading text, from 1; 0 if none
}

// lineAt returns the transcribed line that a rectangle is, or lies on, or nil.
func (k *known) lineAt(r image.Rectangle) *trueLine {
	const leastOverlap, leastInside = 0.15, 0.6
	var best *trueLine
	most := 0.0
	for i := range k.truth {
		t := &k.truth[i]
		overlap, inside := page.Overlap(r, t.rect), page.Area(r.Intersect(t.rect))/page.Area(r)
		if (overlap >= leastOverlap || inside >= leastInside) && overlap+inside > most {
			best, most = t, overlap+inside
		}
	}
	return best
}

func (k *known) rolesOf(run structure.Run) []page.Role {
	if t := k.lineAt(run.Rect); t != nil {
		return t.roles
	}
	return []page.Role{page.NoRole}
}

// settle tells apart by their places the roles that a scheme has one name for.
func (k *known) settle() {
	var text image.Rectangle
	for _, t := range k.truth {
		if slices.Equal(t.roles, []page.Role{page.Body}) {
			text = text.Union(t.rect)
		}
	}
	for i := range k.truth {
		t := &k.truth[i]
		middle := (t.rect.Min.X + t.rect.Max.X) / 2
		switch {
		case slices.Equal(t.roles, []page.Role{page.Margin, page.Footnote}):
			t.roles = []page.Role{page.Margin}
			if t.rect.Min.Y > text.Max.Y-t.rect.Dy() && middle > text.Min.X && middle < text.Max.X {
				t.roles = []page.Role{page.Footnote}
			}
		case slices.Equal(t.roles, []page.Role{page.Signature, page.Catchword}):
			t.roles = []page.Role{page.Signature}
			if text.Max.X-t.rect.Max.X < text.Dx()/8 && isWord(t.text) {
				t.roles = []page.Role{page.Catchword}
			}
		case slices.Equal(t.roles, []page.Role{page.Heading, page.Body}):
			t.roles = []page.Role{page.Heading}
			if 5*t.rect.Dx() > 4*text.Dx() && strings.ToUpper(t.text) != t.text {
				t.roles = []page.Role{page.Heading, page.Body}
			}
		}
	}
}

// isWord reports whether a text has two letters that no signature's number has.
func isWord(text string) bool {
	letters := 0
	for _, r := range text {
		if unicode.IsLetter(r) && r != 'i' && r != 'j' {
			letters++
		}
	}
	return letters >= 2
}

// unstated returns a page that says nothing of its parts.
func unstated(p *page.Page) *page.Page {
	bare := p.Emptied()
	for i := range p.Lines {
		bare.CopyLine(p, i)
		bare.Lines[i].Role = page.NoRole
	}
	bare.Finish()
	return bare
}

// bind tells each of some pages, which are in order, its neighbours in the same book.
func bind(pages []*known) {
	edges := make([]*structure.Edges, len(pages))
	for i, p := range pages {
		edges[i] = structure.EdgesOf(p.Page)
	}
	for i, p := range pages {
		p.Book = structure.Around(len(pages), i, func(at int) *structure.Edges {
			if pages[at].book != p.book {
				return nil
			}
			return edges[at]
		})
	}
}
