package iiif

import (
	"context"
	"fmt"
	"html"
	"image"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"catchword/app/internal/fetch"
	"catchword/engine/files"
	"catchword/engine/page"
)

// The limits for one page. Both were set by eye, far above any newspaper.
const (
	maxAnnotations = 50_000
	maxLists       = 500
)

// A passage is the text of an annotation, with its place on the canvas, which is empty if it has none.
type passage struct {
	text  string
	place image.Rectangle
	list  int // which of the canvas's lists it is from
}

// An annotationReader gathers what annotations say is printed on a canvas.
type annotationReader struct {
	*book
	canvas   canvas
	passages []passage
	files    []ocrLink         // OCR files that are an annotation's body
	fetched  map[string]bool   // lists
	texts    map[string][]rune // whole texts that bodies point into
}

// readAnnotations follows each of a canvas's lists through all its pages.
func (b *book) readAnnotations(ctx context.Context, c canvas) (*annotationReader, error) {
	r := &annotationReader{book: b, canvas: c, fetched: map[string]bool{}, texts: map[string][]rune{}}
	for i, list := range c.lists {
		for at := b.at; list != nil; list = list.nextPage() {
			if list["resources"] == nil && list["items"] == nil && list["first"] == nil {
				var err error
				if list, at, err = r.fetchOnce(ctx, at.Follow(list.id())); err != nil {
					return nil, err
				}
			}
			for _, a := range list.all("resources", "items") {
				if err := r.add(ctx, a, at, i); err != nil {
					return nil, err
				}
			}
		}
	}
	return r, nil
}

// fetchOnce returns nil for a document that it has fetched before.
func (r *annotationReader) fetchOnce(ctx context.Context, l fetch.Link) (node, fetch.Link, error) {
	switch {
	case r.fetched[l.URL] || l.URL == r.at.URL: // as for a list without an address
		return nil, l, nil
	case len(r.fetched) == maxLists:
		return nil, l, fmt.Errorf("it has more than the limit of %d lists of annotations", maxLists)
	}
	r.fetched[l.URL] = true
	return getNode(ctx, r.client, l, maxManifestSize)
}

// isTranscript tells an annotation that may give the page's own text from a comment, a tag or a translation.
func isTranscript(n node) bool {
	motive := strings.ToLower(n.words("motivation", "purpose"))
	has := func(word string) bool { return strings.Contains(motive, word) }
	return (motive == "" || has("painting") || has("supplementing") || has("transcribing")) && !has("translating")
}

func (r *annotationReader) add(ctx context.Context, a node, at fetch.Link, list int) error {
	on, area := part(a.first("on", "target"))
	if !isTranscript(a) || on != r.canvas.id && r.canvases[on] {
		return nil
	}
	bodies := slices.DeleteFunc(a.all("resource", "body"), func(body node) bool { return !isTranscript(body) })
	if len(bodies) == 0 {
		return nil
	}
	body := bodies[0]
	if body.is("Choice") {
		body = body.first("default", "items", "item")
	}
	text, err := r.textOf(ctx, body, at)
	switch {
	case err != nil:
		return err
	case len(r.passages) == maxAnnotations:
		return fmt.Errorf("it has more than the limit of %d annotations", maxAnnotations)
	case text != "":
		p := passage{text: text, list: list}
		if area.width > 0 {
			p.place = area.in(r.canvas.size)
		}
		r.passages = append(r.passages, p)
	case area.width == 0 && strings.Contains(a.words("motivation"), "supplementing") && len(r.files) < maxOCRLinks:
		r.files = append(r.files, ocrLinks([]node{body}, at)...)
	}
	return nil
}

var (
	lineBreak = regexp.MustCompile(`(?i)<br\s*/?>|</(p|div)>`)
	// characters is a fragment of a text (RFC 5147), as in Europeana's annotations.
	characters = regexp.MustCompile(`^(.+)#char=(\d{1,9}),(\d{1,9})$`)
)

func (r *annotationReader) textOf(ctx context.Context, body node, at fetch.Link) (string, error) {
	text := body.words("chars", "value")
	if found := characters.FindStringSubmatch(body.id()); text == "" && found != nil {
		whole, known := r.texts[found[1]]
		if !known {
			n, _, err := r.fetchOnce(ctx, at.Follow(found[1]))
			if err != nil {
				return "", err
			}
			whole = []rune(n.words("chars", "value"))
			r.texts[found[1]] = whole
		}
		from, _ := strconv.Atoi(found[2]) // the pattern admits only digits
		to, _ := strconv.Atoi(found[3])
		to = min(to, len(whole))
		text = string(whole[min(from, to):to])
	}
	if strings.Contains(body.words("format"), "html") {
		text = html.UnescapeString(tag.ReplaceAllString(lineBreak.ReplaceAllString(text, "\n"), ""))
	}
	return strings.TrimSpace(text), nil
}

// plainText is all that the annotations say, for those that have no places.
func (r *annotationReader) plainText() string {
	var text strings.Builder
	for _, p := range r.passages {
		text.WriteString(p.text + "\n")
	}
	return text.String()
}

// page returns the passages that have a place, in the canvas's units, or nil if none has.
func (r *annotationReader) page() *page.Page {
	placed := slices.DeleteFunc(slices.Clone(r.passages), func(p passage) bool { return p.place.Empty() })
	rest := finest(placed)
	if len(rest) == 0 {
		return nil
	}
	p := &page.Page{Width: r.canvas.size.X, Height: r.canvas.size.Y}
	for len(rest) > 0 {
		n := 1
		for n < len(rest) && followsInLine(rest[n-1], rest[n]) {
			n++
		}
		addLines(p, rest[:n])
		rest = rest[n:]
	}
	p.Finish()
	return p
}

// finest leaves out each passage that others repeat: libraries give the same text by page, block, line and word.
func finest(all []passage) (kept []passage) {
	for i, outer := range all {
		repeated, isOneWord := false, isWord(outer)
		for j := 0; j < len(all) && !repeated; j++ {
			inner := &all[j]
			if j == i || !inner.place.Overlaps(outer.place) || isOneWord && inner.text != outer.text {
				continue
			}
			liesInside := 5*pixelsIn(inner.place.Intersect(outer.place).Size()) >= 4*pixelsIn(inner.place.Size())
			repeated = liesInside && strings.Contains(outer.text, inner.text) && (inner.text != outer.text || j < i)
		}
		if !repeated {
			kept = append(kept, outer)
		}
	}
	return kept
}

func isWord(p passage) bool { return !strings.ContainsAny(p.text, " \n") }

// followsInLine reports whether a word is level with the one before and near it, on either side since some scripts run from the right.
func followsInLine(before, p passage) bool {
	const widestSpace = 5 // in heights of a word
	a, b := before.place, p.place
	level := min(a.Max.Y, b.Max.Y) - max(a.Min.Y, b.Min.Y)
	space := max(b.Min.X-a.Max.X, a.Min.X-b.Max.X)
	return isWord(before) && isWord(p) && before.list == p.list && 2*level >= min(a.Dy(), b.Dy()) && space <= widestSpace*max(a.Dy(), b.Dy())
}

// addLines adds a line of words, or the lines of one passage, which share its height.
func addLines(p *page.Page, passages []passage) {
	first := passages[0]
	if n := len(p.Lines); n > 0 && !followsInBlock(p.Lines[n-1].Rect, first.place) {
		p.AddBlock("", image.Rectangle{})
	}
	if isWord(first) {
		words := make([]page.Box, len(passages))
		for i, w := range passages {
			words[i] = page.Box{Text: files.Printable(w.text), Rect: w.place, Confidence: page.Unknown()}
		}
		p.AddLine(page.Line{Confidence: page.Unknown()}, words...)
		return
	}
	lines := strings.FieldsFunc(first.text, func(r rune) bool { return r == '\n' || r == '\r' })
	for i, text := range lines {
		r, height := first.place, first.place.Dy()
		r.Min.Y, r.Max.Y = r.Min.Y+i*height/len(lines), r.Min.Y+(i+1)*height/len(lines)
		p.AddLine(page.Line{Text: files.Printable(strings.Join(strings.Fields(text), " ")), Rect: r, Confidence: page.Unknown()})
	}
}

// followsInBlock reports whether a line begins under the one before, with no room for another between them.
func followsInBlock(before, r image.Rectangle) bool {
	return r.Min.Y > before.Min.Y && r.Min.Y-before.Max.Y <= before.Dy() && r.Min.X < before.Max.X
}
