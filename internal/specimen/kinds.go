package specimen

import (
	"fmt"
	"image"
	"slices"
	"strconv"
	"strings"
)

func (c *compositor) body(lines int) { c.paragraphs("body", lines, c.em, c.left, c.right) }

func (c *compositor) bodyColumn(lines int, left, right float64) {
	c.paragraphs("body", lines, c.em, left, right)
}

func (c *compositor) tablePage() {
	if c.chance(0.6) {
		c.head()
	}
	if c.chance(0.6) {
		c.body(2 + c.IntN(8))
		c.y += c.leading * c.between(0.3, 1.2)
	}
	if c.chance(0.3) {
		c.set("caption", fmt.Sprintf("Table %d. %s.", 1+c.IntN(20), c.title(2, 4)), 0.9*c.em, (c.left+c.right)/2, centred)
		c.y += 1.6 * c.leading
	}
	c.table(4+c.IntN(14), 2+c.IntN(5))
	if c.chance(0.6) {
		c.y += c.leading * c.between(0.4, 1.2)
		c.body(2 + c.IntN(8))
	}
	c.foot()
}

// cells returns what fills the rows of a column: names, words or numbers.
func (c *compositor) cells(first bool) (next func() string, align float64) {
	switch digits := 1 + c.IntN(4); {
	case first && c.chance(0.8):
		return func() string { return c.pick(names) }, fromLeft
	case c.chance(0.15):
		return func() string { return c.title(1, 2) }, fromLeft
	case c.chance(0.15):
		return func() string { return fmt.Sprintf("%d.%02d", c.IntN(90), c.IntN(100)) }, fromRight
	default:
		most := []int{9, 99, 999, 9999}[digits-1]
		return func() string { return strconv.Itoa(1 + c.IntN(most)) }, []float64{fromLeft, centred, fromRight, fromRight}[c.IntN(4)]
	}
}

func (c *compositor) table(rows, columns int) {
	size, ruled, headed, gaps := c.em*c.between(0.85, 1), c.chance(0.4), c.chance(0.6), c.chance(0.2)
	texts, aligns, edges := make([][]string, columns), make([]float64, columns), []float64{c.left + c.em*c.between(0, 2)}
	pad, step := size*c.between(0.7, 2), c.leading
	if ruled {
		step = size * c.between(1.6, 2.3)
	}
	for k := range columns {
		next, align := c.cells(k == 0)
		widest := 0.0
		for row := range rows {
			text := next()
			if row == 0 && headed {
				text = c.pick(heads)
			} else if k > 0 && gaps && c.chance(0.15) {
				text = ""
			}
			texts[k], widest = append(texts[k], text), max(widest, c.face.width(text, size))
		}
		aligns[k], edges = align, append(edges, edges[k]+widest+2*pad)
	}
	top := c.y - size/3 - step/2
	for row := range rows {
		for k := range columns {
			if texts[k][row] != "" {
				c.set("table", texts[k][row], size, edges[k]+pad+aligns[k]*(edges[k+1]-edges[k]-2*pad), aligns[k])
			}
		}
		c.y += step
	}
	for row := 0; ruled && row <= rows; row++ {
		c.rule(edges[0], top+step*float64(row), edges[columns], top+step*float64(row))
	}
	for k := 0; ruled && k <= columns; k++ {
		c.rule(edges[k], top, edges[k], top+step*float64(rows))
	}
	c.right = max(c.right, edges[columns])
}

// entry sets a title at the left and a number at the right, with dots between them if their step is not 0.
func (c *compositor) entry(title string, number int, left, right, dotStep float64) {
	title = c.fitting(title, c.em, right-left-4*c.em)
	c.set("table", title, c.em, left, fromLeft)
	from := left + c.face.width(title, c.em) + c.em/2
	if dots := int((right - 2.5*c.em - from) / dotStep); dotStep > 0 && dots > 0 {
		c.spaced("", strings.Repeat(". ", dots), c.em, from, dotStep-c.face.width(". ", c.em))
	}
	c.set("table", strconv.Itoa(number), c.em, right, fromRight)
}

func (c *compositor) dotStep() float64 {
	if c.chance(0.3) {
		return 0
	}
	return c.em * c.between(0.35, 1.2)
}

func (c *compositor) contents() {
	if c.chance(0.3) {
		c.head()
	}
	if c.chance(0.8) {
		c.heading("Contents")
	}
	numbered, dots, number, longest := c.chance(0.35), c.dotStep(), 1+c.IntN(9), 3+c.IntN(7)
	for i := range 6 + c.IntN(18) {
		left := c.left
		if numbered {
			c.set("table", strconv.Itoa(i+1)+".", c.em, left+1.5*c.em, fromRight)
			left += 2.6 * c.em
		}
		c.entry(c.title(1, longest), number, left, c.right, dots)
		c.y, number = c.y+c.leading, number+1+c.IntN(25)
	}
}

func (c *compositor) index() {
	c.head()
	aligned, dots := c.chance(0.3), c.dotStep()
	for range 1 + c.IntN(2) {
		if c.chance(0.7) {
			c.heading("Index of " + c.pick(heads))
		}
		n, lines, numbers := 2+c.IntN(2), 6+c.IntN(12), c.IntN(3)
		if aligned {
			n = 2
		}
		entries := make([]string, n*lines)
		for i := range entries {
			entries[i] = c.pick(names)
		}
		slices.Sort(entries)
		c.columns(n, lines, func(lines int, left, right float64) {
			for range lines {
				text := entries[0]
				if entries = entries[1:]; aligned {
					c.entry(text, 1+c.IntN(400), left, right, dots)
				} else {
					for range numbers + c.IntN(numbers+1) {
						text += ", " + strconv.Itoa(1+c.IntN(400))
					}
					c.set("body", c.fitting(text, c.em, right-left), c.em, left, fromLeft)
				}
				c.y += c.leading
			}
		})
		c.y += c.leading * c.between(1.4, 2.4)
	}
}

func (c *compositor) verseLine(left float64) {
	c.set("body", c.fitting(c.title(5, 9), c.em, c.right-left-3*c.em)+c.pick([]string{"", ",", ";", "."}), c.em, left, fromLeft)
}

func (c *compositor) verse() {
	c.head()
	if c.chance(0.3) {
		c.heading(c.title(1, 4))
	}
	number, every, atLeft := 1+c.IntN(2)*c.IntN(900), []int{5, 5, 5, 10, 4}[c.IntN(5)], c.chance(0.35)
	stanza, size, indent := []int{4, 6, 99, 99}[c.IntN(4)], c.em*c.between(0.7, 1), c.em*float64(c.IntN(2))
	for i := range 12 + c.IntN(20) {
		if number%every == 0 && atLeft {
			c.set("line-number", strconv.Itoa(number), size, c.left-c.em, fromRight)
		}
		c.verseLine(c.left + indent*float64(i%2))
		if number%every == 0 && !atLeft {
			c.set("line-number", strconv.Itoa(number), size, c.right, fromRight)
		}
		if c.y, number = c.y+c.leading, number+1; (i+1)%stanza == 0 {
			c.y += 0.7 * c.leading
		}
	}
	c.foot()
}

func (c *compositor) play() {
	c.head()
	beside, capitals, end := c.chance(0.65), c.chance(0.6), c.y+c.leading*c.between(16, 30)
	cast, gap := []string{c.pick(names), c.pick(names), c.pick(names)}, c.em*c.between(6, 8)
	for turn := 0; c.y < end; turn++ {
		speaker := cast[turn%len(cast)] + "."
		if capitals {
			speaker = strings.ToUpper(speaker)
		}
		if beside {
			c.set("body", speaker, 0.9*c.em, c.left, fromLeft)
		} else {
			c.set("heading", speaker, 0.9*c.em, (c.left+c.right)/2, centred)
			c.y, gap = c.y+c.leading, 0
		}
		for range 1 + c.IntN(5) {
			c.verseLine(c.left + gap)
			c.y += c.leading
		}
	}
}

func (c *compositor) footnotes() {
	c.head()
	n := 1 + c.IntN(2)
	c.columns(n, 8+c.IntN(18), c.bodyColumn)
	if c.chance(0.6) {
		c.rule(c.left, c.y-c.em/2, c.left+(c.right-c.left)/float64(1+2*c.IntN(2)), c.y-c.em/2)
	}
	c.y += c.leading * c.between(0.4, 1.2)
	size, number, style := c.em*c.between(0.7, 0.88), 1+c.IntN(3)*c.IntN(20), c.pick([]string{"%d.", "%d)", "(%d)", "%d", "*"})
	opens := c.chance(0.85)
	c.columns(max(n-c.IntN(2), 1+c.IntN(5)/4), 1+c.IntN(9), func(lines int, left, right float64) {
		for range lines {
			mark := ""
			if opens {
				mark, number = strings.Replace(style, "%d", strconv.Itoa(number), 1)+" "+c.pick(names), number+1
			}
			if opens = c.chance(0.3); opens {
				c.set("footnote", c.fitting(mark+" "+c.words(2+c.IntN(5)), size, right-left)+".", size, left, fromLeft)
			} else {
				c.justified("footnote", mark, size, left, right)
			}
			c.y += c.leading * size / c.em
		}
	})
	c.foot()
}

func (c *compositor) margins() {
	width, gap, size := c.em*c.between(3.5, 6), c.em*c.between(0.5, 1.2), c.em*c.between(0.7, 0.9)
	x, align := c.right+gap, 0.0
	if c.chance(0.5) {
		c.left, c.right = c.left+width, c.right+width
		x, align = c.left-gap-width, float64(c.IntN(2))
	}
	c.head()
	top := c.y
	c.body(16 + c.IntN(16))
	foot := c.y
	for c.y = top + c.leading*float64(c.IntN(8)); c.y < foot-4*c.leading; c.y += c.leading * c.between(1, 9) {
		for range 1 + c.IntN(5) {
			c.set("margin", c.fitting(c.words(3), size, width), size, x+align*width, align)
			c.y += c.leading * size / c.em
		}
	}
}

func (c *compositor) initials() {
	c.head()
	for range 2 + c.IntN(2) {
		if c.chance(0.4) {
			c.heading(c.title(2, 4))
		}
		drop, first := 2+c.IntN(3), strings.ToUpper(c.pick(names))
		size := (c.leading*float64(drop-1) - c.em*c.face.glyphs['H'].top) / -c.face.glyphs['H'].top
		top := c.y
		c.y += c.leading * float64(drop-1)
		c.set("initial", first[:1], size, c.left, fromLeft)
		left, opening := float64(c.Lines[len(c.Lines)-1].Rect().Max.X)+c.em*c.between(0.15, 0.4), first[1:]
		c.y = top
		for range drop {
			c.justified("body", opening, c.em, left, c.right)
			c.y, opening = c.y+c.leading, ""
		}
		c.body(2 + c.IntN(4))
		c.y += c.leading
	}
}

func (c *compositor) columnPage() {
	c.right += 14 * c.em
	c.head()
	for range 1 + c.IntN(2) {
		if c.chance(0.7) {
			c.heading(c.title(4, 6))
		}
		c.columns(2+c.IntN(2), 6+c.IntN(14), c.bodyColumn)
		c.y += 2.5 * c.leading
	}
}

func (c *compositor) spread() {
	top, lines, width := c.y, 12+c.IntN(12), c.right-c.left
	c.head()
	c.body(lines)
	gap := c.em * c.between(4, 10)
	if c.chance(0.6) {
		c.rules = append(c.rules, image.Rect(int(c.right+gap/2)-6, 0, int(c.right+gap/2)+6, int(c.y+6*c.em)))
	}
	c.y, c.left, c.right = top, c.right+gap, c.right+gap+width
	c.head()
	c.body(lines)
}

// strip sets a page with the ends of the facing page's lines at its left, which the image's edge cuts off.
func (c *compositor) strip() {
	top, lines, width := c.y, 12+c.IntN(12), c.right-c.left
	shown, gap := width*c.between(0.1, 0.45), c.em*c.between(3, 6)
	c.paragraphs("", lines, c.em, shown-width, shown)
	for i := range c.Lines {
		c.Lines[i].Words = slices.DeleteFunc(c.Lines[i].Words, func(w Word) bool { return w.Rect.Max.X <= 0 })
	}
	c.Lines = slices.DeleteFunc(c.Lines, func(l Line) bool { return len(l.Words) == 0 })
	if c.chance(0.6) {
		c.rules = append(c.rules, image.Rect(int(shown+gap/2)-5, 0, int(shown+gap/2)+5, int(c.y+6*c.em)))
	}
	c.y, c.left, c.right = top, shown+gap, shown+gap+width
	c.body(lines)
}
