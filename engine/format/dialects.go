package format

import (
	"iter"
	"slices"
	"strings"

	"catchword/engine/format/internal/markup"
	"catchword/engine/page"
)

// This file holds what Rewrite has to know of each markup format.

var dialects = map[Kind]*dialect{
	HOCR: {
		words: each((*writer).hocrWord),
		line:  (*writer).hocrLine,
		block: func(p *patcher, onPage markup.Element, b page.Block, lines func()) {
			p.appendInside(onPage, func() { p.x.hocrBlock(b, "", lines) })
		},
		setText: func(p *patcher, line markup.Element, text string, wordless bool) {
			if wordless {
				p.setText(line, text)
			}
		},
	},
	ALTO: {
		words: (*writer).altoWords,
		line:  (*writer).altoLine,
		block: newALTOBlock,
		setText: func(p *patcher, line markup.Element, text string, wordless bool) {
			for e := range line.All("String") {
				if wordless && e.Attr("TAGREFS") == wholeLine {
					p.setAttribute(e, "CONTENT", text)
				}
			}
		},
		spaces: altoSpaces,
	},
	PAGE: {
		words:   each((*writer).pageWord),
		line:    (*writer).pageLine,
		block:   newRegion,
		setText: func(p *patcher, line markup.Element, text string, _ bool) { p.setTextEquiv(line, text) },
		finish:  mendRegionTexts,
	},
	ABBYY: {
		words:   (*writer).abbyyWords,
		line:    (*writer).abbyyLine,
		block:   newABBYYBlock,
		setText: setABBYYText,
		spaces:  abbyySpaces,
		finish:  dropWordVariants,
	},
}

func each(word func(*writer, page.Box)) func(*writer, []page.Box) {
	return func(x *writer, words []page.Box) {
		for _, w := range words {
			word(x, w)
		}
	}
}

func newALTOBlock(p *patcher, onPage markup.Element, b page.Block, lines func()) {
	if space := onPage.Child("PrintSpace"); space.Exists() {
		p.appendInside(space, func() { p.x.altoBlock(b, "", lines) })
		return
	}
	p.appendInside(onPage, func() {
		p.x.start("PrintSpace")
		p.x.altoBox(b.Rect)
		p.x.altoBlock(b, "", lines)
		p.x.end()
	})
}

func altoSpaces(line markup.Element) iter.Seq2[markup.Element, bool] {
	return func(yield func(markup.Element, bool) bool) {
		for e := range line.Children {
			if name := e.Name(); (name == "String" || name == "SP") && !yield(e, name == "SP") {
				return
			}
		}
	}
}

func newRegion(p *patcher, onPage markup.Element, b page.Block, lines func()) {
	p.appendInside(onPage, func() {
		p.x.start("TextRegion", "id", p.x.id("", "block"))
		p.x.pageCoords(b.Rect, nil)
		lines()
		p.x.end()
	})
}

// setTextEquiv changes the main reading of a line or region, if it has one.
func (p *patcher) setTextEquiv(e markup.Element, text string) {
	for c := range textEquiv(e).Children {
		if !isBlank(c.Text()) {
			p.setText(c, text)
		}
	}
}

// mendRegionTexts keeps each region's text in step with its lines. Where it has
// a row for each line, the rows of untouched lines stay as the region has them.
func mendRegionTexts(p *patcher, d *draft, c *change) {
	for k, b := range d.Blocks {
		if !c.touches(b) {
			continue
		}
		region := p.At(d.blockAt[k].first)
		old, _ := textOf(region)
		own := slices.DeleteFunc(strings.Split(strings.ReplaceAll(old, "\r", ""), "\n"), isBlank)
		var rows []string
		for i := b.First; i < b.End; i++ {
			text, changed := c.texts[i]
			if !changed && len(own) == b.End-b.First {
				text = own[i-b.First]
			} else if !changed {
				text = d.Lines[i].Text
			}
			rows = append(append(append(rows, textsOf(c.before[i])...), text), textsOf(c.after[i])...)
		}
		p.setTextEquiv(region, strings.Join(slices.DeleteFunc(rows, isBlank), "\n"))
	}
}

func textsOf(lines []newLine) []string {
	texts := make([]string, len(lines))
	for i, l := range lines {
		texts[i] = l.Text
	}
	return texts
}

func newABBYYBlock(p *patcher, onPage markup.Element, b page.Block, lines func()) {
	p.appendInside(onPage, func() {
		p.x.start("block", "blockType", "Text")
		p.x.abbyyBox(b.Rect)
		p.x.start("region")
		p.x.start("rect")
		p.x.abbyyBox(b.Rect)
		p.x.end()
		p.x.end()
		p.x.start("text")
		p.x.start("par")
		lines()
		p.x.end()
		p.x.end()
		p.x.end()
	})
}

// setABBYYText puts the text of a line without characters in its first run.
func setABBYYText(p *patcher, line markup.Element, text string, wordless bool) {
	for run := range line.Children {
		if wordless {
			p.setText(run, text)
			text = ""
		}
	}
}

func abbyySpaces(line markup.Element) iter.Seq2[markup.Element, bool] {
	return func(yield func(markup.Element, bool) bool) {
		for e := range abbyyChars(line) {
			if !yield(e, isBlank(e.Text())) {
				return
			}
		}
	}
}

// dropWordVariants removes the other readings of changed words, which ABBYY
// lists before a word's first character.
func dropWordVariants(p *patcher, d *draft, c *change) {
	for i, text := range c.texts {
		if text == "" {
			continue
		}
		l, starts := d.Lines[i], map[int32]bool{}
		for b := l.First; b < l.End; b++ {
			_, starts[d.boxAt[b].first] = c.boxes[b]
		}
		for variants := range p.At(d.lineAt[i].first).All("wordRecVariants") {
			if starts[variants.Node().Next] {
				p.remove(variants)
			}
		}
	}
}

// dropReferences removes what points at removed lines and words, which would
// make the file invalid: entries of ALTO's ReadingOrder and PAGE's Relations.
func (p *patcher) dropReferences() {
	root := p.Root()
	order, relations := root.Child("ReadingOrder"), root.Child("Page").Child("Relations")
	if !order.Exists() && !relations.Exists() {
		return
	}
	gone := map[string]bool{}
	for i := range p.removed {
		for j := i; j < p.Nodes[i].Next; j++ {
			if p.Nodes[j].Kind < markup.CDATA {
				gone[idOf(p.At(j))] = true
			}
		}
	}
	delete(gone, "")
	for _, list := range []markup.Element{order, relations} {
		if list.Exists() && p.prune(list, gone) {
			p.remove(list)
		}
	}
}

// prune removes the members of a list that point at nothing any more, or else
// reports that none would be left.
func (p *patcher) prune(list markup.Element, gone map[string]bool) (emptied bool) {
	ids := strings.Fields(list.Attr("REF"))
	left := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return gone[id] })
	var lost []markup.Element
	members := 0
	for e := range list.Children {
		members++
		if gone[e.Attr("regionRef")] {
			return true
		} else if p.prune(e, gone) {
			lost = append(lost, e)
		}
	}
	if members > 0 && len(lost) == members || members == 0 && len(ids) > 0 && len(left) == 0 {
		return true
	}
	if len(left) < len(ids) && len(left) > 0 {
		p.setAttribute(list, "REF", strings.Join(left, " "))
	}
	for _, e := range lost {
		p.remove(e)
	}
	return false
}
