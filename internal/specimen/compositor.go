package specimen

import (
	"image"
	"math/rand/v2"
	"strconv"
	"strings"
)

// A compositor sets lines from the top down. y is the baseline of the next one.
type compositor struct {
	*Page
	*rand.Rand
	em, leading    float64
	left, right, y float64
	next           int // word of the prose
}

var (
	prose = strings.Fields(`The orchard lay behind the chapel, where the ground falls gently towards the brook, and in a
		good season it gave more fruit than the household could carry to market. Our grandfather had planted every tree himself.
		He kept a narrow book in which he wrote the day of each grafting, the weather that followed, and what the neighbours
		said of it. When the great frost came he walked among the rows all night with a lantern, burning damp straw to raise a
		smoke. Nothing was saved but the late pears. Afterwards the land was sold to a grazier from the northern hills, who pulled
		down the wall and let his cattle wander through the nursery. Travellers still ask for the place at the inn. They are shown
		a green bank, three crooked stumps, and a well that has never been known to fail. Some account of these matters may be
		found among the papers of the county, though the writer was often mistaken about names and distances.`)
	names = strings.Fields(`Abbots Alder Amiens Ancona Baden Barton Basel Bergen Bristol Cadiz Calais Carlow Chester Corinth Danzig
		Derby Dover Durham Elgin Ems Exeter Ferrara Florence Galway Geneva Ghent Halle Hamburg Hythe Ipswich Jena Kendal Kiel
		Leeds Leiden Lyon Mainz Malta Milan Nantes Naples Newark Oxford Padua Perth Prague Reading Riga Rouen Salem Siena Stirling
		Toledo Trent Turin Ulm Utrecht Venice Verona Wells Whitby York Zurich`)
	heads = strings.Fields("Year Number Tons Price Men Women Total Miles Ships Rent Value Weight Sheep Days")
)

func (c *compositor) between(low, high float64) float64 { return low + (high-low)*c.Float64() }
func (c *compositor) chance(p float64) bool             { return c.Float64() < p }
func (c *compositor) pick(from []string) string         { return from[c.IntN(len(from))] }

func (c *compositor) words(n int) string {
	taken := make([]string, n)
	for i := range taken {
		taken[i], c.next = prose[c.next], (c.next+1)%len(prose)
	}
	return strings.Join(taken, " ")
}

// title is a few words that start with a capital.
func (c *compositor) title(least, most int) string {
	c.next = c.IntN(len(prose))
	text := strings.NewReplacer(",", "", ".", "").Replace(c.words(least + c.IntN(most-least+1)))
	return strings.ToUpper(text[:1]) + text[1:]
}

// fitting is the title cut to a width.
func (c *compositor) fitting(text string, size, width float64) string {
	for c.face.width(text, size) > width && strings.Contains(text, " ") {
		text = text[:strings.LastIndexByte(text, ' ')]
	}
	return text
}

// The ways to set a line about its x.
const (
	fromLeft  = 0
	centred   = 0.5
	fromRight = 1
)

func (c *compositor) set(role, text string, size, x, align float64) {
	c.spaced(role, text, size, x-align*c.face.width(text, size), 0)
}

func (c *compositor) spaced(role, text string, size, x, extra float64) {
	l := Line{Role: role, size: size}
	for w := range strings.FieldsSeq(text) {
		l.Words = append(l.Words, c.face.word(w, size, x, c.y))
		x += c.face.width(w+" ", size) + extra
	}
	c.Lines = append(c.Lines, l)
}

// justified sets one full line of prose, after an opening that may be empty.
func (c *compositor) justified(role, opening string, size, left, right float64) {
	text := strings.TrimSpace(opening + " " + c.words(1))
	for c.face.width(text+" "+prose[c.next], size) <= right-left {
		text += " " + c.words(1)
	}
	extra := (right - left - c.face.width(text, size)) / float64(max(strings.Count(text, " "), 1))
	c.spaced(role, text, size, left, min(extra, 0.7*size))
}

// paragraphs sets lines of prose, with a new paragraph now and then.
func (c *compositor) paragraphs(role string, lines int, size, left, right float64) {
	indent := 0.0
	for i := range lines {
		if indent == 0 && i > 0 && c.chance(0.12) {
			c.set(role, strings.TrimRight(c.fitting(c.words(1+c.IntN(4)), size, right-left-size), ",.")+".", size, left, fromLeft)
			indent = size
			for !strings.HasSuffix(c.words(1), ".") {
			}
		} else {
			c.justified(role, "", size, left+indent, right)
			indent = 0
		}
		c.y += c.leading * size / c.em
	}
}

// columns sets the same number of lines in each of some columns, or fewer in the last.
func (c *compositor) columns(n, lines int, column func(lines int, left, right float64)) {
	gutter := c.em * c.between(0.9, 2.2)
	width, top, foot := (c.right-c.left+gutter)/float64(n), c.y, c.y
	for i := range n {
		c.y = top
		if i > 0 && i == n-1 && c.chance(0.3) {
			lines -= c.IntN(lines/2 + 1)
		}
		left := c.left + width*float64(i)
		column(lines, left, left+width-gutter)
		foot = max(foot, c.y)
	}
	c.y = foot
}

func (c *compositor) heading(text string) {
	if c.chance(0.6) {
		text = strings.ToUpper(text)
	}
	size := c.em * c.between(1, 1.5)
	c.set("heading", c.fitting(text, size, c.right-c.left), size, (c.left+c.right)/2, centred)
	c.y += c.leading * c.between(1.3, 2.2)
}

// head sets a running head, a page number, both or neither.
func (c *compositor) head() {
	number, style := strconv.Itoa(2+c.IntN(400)), c.IntN(6)
	if style == 0 {
		return
	}
	title := c.title(2, 4)
	if c.chance(0.7) {
		title = strings.ToUpper(title)
	}
	size := c.em * c.between(0.75, 1)
	switch style {
	case 1:
		c.set("page-number", number, size, (c.left+c.right)/2, centred)
	case 2, 3:
		c.set("page-number", number, size, c.left, fromLeft)
	}
	if style > 1 {
		c.set("running-head", c.fitting(title, size, 0.6*(c.right-c.left)), size, (c.left+c.right)/2, centred)
	}
	if style > 3 {
		c.set("page-number", number, size, c.right, fromRight)
	}
	c.y += c.leading * c.between(1.3, 2.3)
}

// foot sets a page number now and then, on a page that has none at its head.
func (c *compositor) foot() {
	for _, l := range c.Lines {
		if l.Role == "page-number" {
			return
		}
	}
	if c.chance(0.4) {
		c.y += c.leading * c.between(0.3, 1.2)
		c.set("page-number", strconv.Itoa(2+c.IntN(400)), 0.9*c.em, (c.left+c.right)/2, centred)
	}
}

func (c *compositor) rule(x0, y0, x1, y1 float64) {
	const thickness = 2
	c.rules = append(c.rules, image.Rect(int(x0), int(y0), int(x1)+thickness, int(y1)+thickness))
}
