package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"

	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/goregular"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/assets/fonts"
	"catchword/engine/files"
	"catchword/engine/format"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/internal/specimen"
	"catchword/tools/internal/sources"
)

func corpusPages(shared, otherDir string) ([]*known, error) {
	entries, err := corpus.Pages(shared)
	if err != nil {
		return nil, err
	}
	parts, err := corpus.Parts(shared)
	if err != nil {
		return nil, err
	}
	bySet := map[string][]*known{}
	for _, e := range entries {
		read, _, err := format.ReadFile(e.Truth)
		if err != nil {
			return nil, err
		}
		k := known{name: e.Name, set: transcribed, book: e.Folder, heldOut: e.Fold == sources.HeldOutFold}
		k.Page = unstated(read[0])
		for _, l := range k.Page.Lines {
			k.truth = append(k.truth, trueLine{l.Rect, l.Text, parts[e.Name][l.ID].Roles, parts[e.Name][l.ID].Order})
		}
		k.settle()
		if !e.Film {
			bySet[transcribed] = append(bySet[transcribed], &k)
		}
		for set, path := range map[string]string{tesseract: e.OCR, otherRun: filepath.Join(otherDir, e.Name+".hocr")} {
			read, _, err := format.ReadFile(path)
			if set == otherRun && errors.Is(err, fs.ErrNotExist) {
				continue
			} else if err != nil {
				return nil, err
			}
			bySet[set] = append(bySet[set], k.readAs(set, read[0]))
		}
	}
	var all []*known
	for _, set := range slices.Sorted(maps.Keys(bySet)) {
		bind(bySet[set])
		all = append(all, bySet[set]...)
	}
	return all, nil
}

func (k known) readAs(set string, p *page.Page) *known {
	k.set, k.Page = set, p
	k.Verdicts = assets.Noise("").Predict(noise.Measure(p, nil), nil).Verdicts
	return &k
}

// sourcePages returns the pages of the sources that state the role of their body text.
func sourcePages(ctx context.Context, shared, clones string) (pages []*known, err error) {
	repositories, err := sources.List(shared, clones)
	if err != nil {
		return nil, err
	}
	for _, r := range repositories {
		wanted := slices.DeleteFunc(slices.Clone(r.Files), func(f sources.File) bool { return !f.Regions })
		if len(wanted) == 0 {
			continue
		}
		for i := range wanted {
			wanted[i].Image = wanted[i].Truth // no image is needed
		}
		pairs, err := r.Read(ctx, wanted)
		if err != nil {
			return nil, err
		}
		for _, pair := range pairs {
			read, _, err := format.Read(pair.TruthData, pair.Truth)
			if err != nil {
				return nil, err
			}
			if k := stated(read[0]); k != nil {
				k.book, k.name, k.heldOut = pair.Book, pair.Book+"/"+filepath.Base(pair.Truth), pair.HeldOut
				pages = append(pages, k)
			}
		}
	}
	slices.SortFunc(pages, func(a, b *known) int { return files.NaturalCompare(a.name, b.name) })
	bind(pages)
	return pages, nil
}

// stated returns a page with the roles that its file states, or nil if it states no body.
func stated(p *page.Page) *known {
	k, hasBody := &known{set: sourceSet}, false
	for i, l := range p.Lines {
		role := p.Role(i)
		roles, vague := map[page.Role][]page.Role{
			page.NoRole: nil, page.Margin: {page.Margin, page.Footnote}, page.Heading: {page.Heading, page.Body},
			page.Signature: {page.Signature, page.Catchword},
		}[role]
		if !vague {
			roles = []page.Role{role}
		}
		k.truth, hasBody = append(k.truth, trueLine{l.Rect, l.Text, roles, 0}), hasBody || role == page.Body
	}
	if !hasBody || !p.Placed() {
		return nil
	}
	k.Page = unstated(p)
	k.settle()
	return k
}

// specimens returns typeset pages of each kind. Those in the last type are held out.
func specimens() (pages []*known, err error) {
	const seeds = 24
	types := [][]byte{fonts.Junicode, goregular.TTF, goitalic.TTF, fonts.Inter}
	for n, file := range types {
		t, err := specimen.NewType(file)
		if err != nil {
			return nil, err
		}
		for _, kind := range append([]string{"table", "table", "footnotes"}, specimen.Kinds...) {
			for range seeds {
				seed := uint64(len(pages))
				k := &known{name: fmt.Sprint(kind, "/", seed), set: typesetSet, book: kind, heldOut: n == len(types)-1}
				k.setFrom(specimen.Make(kind, t, seed), seed%2 == 0)
				pages = append(pages, k)
			}
		}
	}
	return pages, nil
}

// setFrom takes a specimen as a faultless OCR would read it: with or without its leaders.
func (k *known) setFrom(s *specimen.Page, leaders bool) {
	k.Page = &page.Page{Width: s.Size.X, Height: s.Size.Y}
	for _, l := range s.Lines {
		if l.Role == "" && (!leaders || k.book == "strip") {
			continue
		}
		var words []page.Box
		for _, w := range l.Words {
			words = append(words, page.Box{Text: w.Text, Rect: w.Rect, Confidence: page.Unknown()})
		}
		k.Page.AddLine(page.Line{Confidence: page.Unknown()}, words...)
		t := trueLine{l.Rect(), l.Text(), []page.Role{page.RoleNamed(l.Role)}, 0}
		if l.Role != "" && t.roles[0].InReadingText() {
			t.order = len(k.Page.Lines)
		}
		k.truth = append(k.truth, t)
	}
	k.Page.Finish()
}
