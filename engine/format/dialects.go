package format

import (
	"iter"
	"slices"
	"strings"

	"catchword/engine/page"
)

// This file holds what Rewrite has to know of each markup format.

var dialects = map[Kind]*dialect{
	HOCR: {
		words: each((*writer).hocrWord),
		line:  (*writer).hocrLine,
		block: func(p *patcher, onPage element, b page.Block, lines func()) {
			p.appendInside(onPage, func() { p.x.hocrBlock(b, "", lines) })
		},
		setText: func(p *patcher, line element, text string, wordless bool) {
			if wordless {
				p.setText(line, text)
			}
		},
	},
	ALTO: {
		words: (*writer).altoWords,
		line:  (*writer).altoLine,
		block: newALTOBlock,
		setText: func(p *patcher, line element, text string, wordless bool) {
			for e := range line.all("String") {
				if wordless && e.attr("TAGREFS") == wholeLine {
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
		setText: func(p *patcher, line element, text string, _ bool) { p.setTextEquiv(line, text) },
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

func newALTOBlock(p *patcher, onPage element, b page.Block, lines func()) {
	if space := onPage.child("PrintSpace"); space.exists() {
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

func altoSpaces(line element) iter.Seq2[element, bool] {
	return func(yield func(element, bool) bool) {
		for e := range line.children {
			if name := e.name(); (name == "String" || name == "SP") && !yield(e, name == "SP") {
				return
			}
		}
	}
}

func newRegion(p *patcher, onPage element, b page.Block, lines func()) {
	p.appendInside(onPage, func() {
		p.x.start("TextRegion", "id", p.x.id("", "block"))
		p.x.pageCoords(b.Rect, nil)
		lines()
		p.x.end()
	})
}

// setTextEquiv changes the main reading of a line or region, if it has one.
func (p *patcher) setTextEquiv(e element, text string) {
	for c := range textEquiv(e).children {
		if !isBlank(c.text()) {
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
		region := p.element(d.blockAt[k].first)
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

func newABBYYBlock(p *patcher, onPage element, b page.Block, lines func()) {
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
func setABBYYText(p *patcher, line element, text string, wordless bool) {
	for run := range line.children {
		if wordless {
			p.setText(run, text)
			text = ""
		}
	}
}

func abbyySpaces(line element) iter.Seq2[element, bool] {
	return func(yield func(element, bool) bool) {
		for e := range abbyyChars(line) {
			if !yield(e, isBlank(e.text())) {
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
		for variants := range p.element(d.lineAt[i].first).all("wordRecVariants") {
			if starts[variants.node().next] {
				p.remove(variants)
			}
		}
	}
}

// dropReferences removes what points at removed lines and words, which would
// make the file invalid: entries of ALTO's ReadingOrder and PAGE's Relations.
func (p *patcher) dropReferences() {
	root := p.root()
	order, relations := root.child("ReadingOrder"), root.child("Page").child("Relations")
	if !order.exists() && !relations.exists() {
		return
	}
	gone := map[string]bool{}
	for i := range p.removed {
		for j := i; j < p.nodes[i].next; j++ {
			if p.nodes[j].kind < cdata {
				gone[idOf(p.element(j))] = true
			}
		}
	}
	delete(gone, "")
	for _, list := range []element{order, relations} {
		if list.exists() && p.prune(list, gone) {
			p.remove(list)
		}
	}
}

// prune removes the members of a list that point at nothing any more, or else
// reports that none would be left.
func (p *patcher) prune(list element, gone map[string]bool) (emptied bool) {
	ids := strings.Fields(list.attr("REF"))
	left := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return gone[id] })
	var lost []element
	members := 0
	for e := range list.children {
		if members++; gone[e.attr("regionRef")] {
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
