package main

import (
	_ "embed"
	"regexp"
	"strconv"
	"strings"
)

// book has a paragraph on each line. # and ## begin headings and @ an order to
// the compositor; _italics_ and {marginal notes} stand within the text.
//
//go:embed book.txt
var book string

const (
	measure   = 810.0 // width of the text
	firstLine = 205.0 // baselines
	lastLine  = 1570.0
	gutter    = 44.0 // between two columns
)

type word struct {
	text   string
	italic bool
	note   string // for the margin beside it
}

// A compositor fills formes, the inked type of one page each.
type compositor struct {
	*typeCase
	formes        []plane
	y             float64 // the next baseline
	size, leading float64
	columnTop     float64 // 0 unless setting two columns
	column        int
	opening       bool // the next paragraph begins with a large initial
}

func compose() ([]plane, error) {
	types, err := newTypeCase()
	if err != nil {
		return nil, err
	}
	c := &compositor{typeCase: types, size: 43, leading: 48.7}
	c.titlePage()
	c.turn("")
	lines := strings.Split(strings.TrimSpace(book), "\n")
	for i, line := range lines {
		order, rest, _ := strings.Cut(line, " ")
		switch order {
		case "#":
			c.heading(longS(rest))
		case "##":
			c.centred(longS(rest), style{size: 41, italic: true}, 1.45)
		case "@page":
			c.turn(strings.Fields(lines[i+1])[1])
		case "@flowers":
			c.flowers()
		case "@device":
			device(c.forme(), point{c.left() + measure/2, (c.y + lastLine) / 2})
		case "@woodcut":
			garden(c.forme(), point{c.left(), c.y - 28})
			c.y += gardenHeight + 32
		case "@columns":
			c.columnTop, c.size, c.leading, c.opening = c.y, 39, 46.4, false
		case "@finis":
			c.centre(c.forme(), "FINIS.", style{size: 46, italic: true, spacing: 12}, point{c.left() + measure/2, lastLine + 62})
		default:
			c.paragraph(words(longS(line)))
		}
	}
	return c.formes, nil
}

var token = regexp.MustCompile(`\{[^}]*\}|\S+`)

func words(paragraph string) (ws []word) {
	for _, t := range token.FindAllString(paragraph, -1) {
		if t[0] == '{' {
			ws[len(ws)-1].note = strings.Trim(t, "{}")
		} else {
			ws = append(ws, word{text: strings.Trim(t, "_"), italic: t[0] == '_'})
		}
	}
	return ws
}

func (c *compositor) forme() plane { return c.formes[len(c.formes)-1] }

func (c *compositor) recto() bool { return len(c.formes)%2 == 1 }

// left is the text's left edge. The outer margin is the wider, for the notes.
func (c *compositor) left() float64 {
	if c.recto() {
		return 135
	}
	return width - 135 - measure
}

// turn ends the page with its catchword, the first word of the next, and begins that.
func (c *compositor) turn(catchword string) {
	body := style{size: c.size}
	if catchword != "" {
		c.set(c.forme(), catchword, body, point{c.left() + measure - c.measure(catchword, body), lastLine + c.leading})
		if c.recto() {
			c.centre(c.forme(), "A "+strconv.Itoa(len(c.formes)/2+1), body, point{c.left() + measure/2, lastLine + c.leading})
		}
	}
	c.formes, c.y = append(c.formes, newPlane()), firstLine
	if len(c.formes) == 2 {
		return
	}
	folio := strconv.Itoa(len(c.formes))
	head, x := "The Honeſt Hive.", c.left()
	if c.recto() {
		head, x = "The Ordering of Bees.", c.left()+measure-c.measure(folio, body)
	}
	c.centre(c.forme(), head, style{size: 44, italic: true, spacing: 1}, point{c.left() + measure/2, firstLine - 76})
	c.set(c.forme(), folio, body, point{x, firstLine - 76})
	c.forme().stroke(1.8, point{c.left(), firstLine - 52}, point{c.left() + measure, firstLine - 53})
}

func (c *compositor) heading(text string) {
	if c.y > lastLine-5*c.leading {
		c.turn(strings.Fields(text)[0])
	}
	if c.y > firstLine {
		c.y += 0.55 * c.leading
	}
	c.y += 8
	c.centred(text, style{size: 47, spacing: 5}, 1.15)
	c.opening = true
}

func (c *compositor) centred(text string, s style, lines float64) {
	c.centre(c.forme(), text, s, point{c.left() + measure/2, c.y})
	c.y += lines * c.leading
}

// flowers sets a headpiece of printer's ornaments between rules.
func (c *compositor) flowers() {
	const count = 13
	for i := range count {
		c.centre(c.forme(), "❦", style{size: 72}, point{c.left() + (float64(i)+0.5)*measure/count, c.y - 4})
	}
	for _, y := range []float64{c.y - 68, c.y + 18} {
		c.forme().stroke(3, point{c.left(), y}, point{c.left() + measure, y})
	}
	c.y += 75
}

func (c *compositor) paragraph(ws []word) {
	indent, indented := c.size, 1
	if c.opening {
		initial, large := ws[0].text[:1], style{size: 3.05 * c.size}
		if rest := ws[0].text[1:]; rest != "" {
			ws[0].text = strings.ToUpper(rest[:1]) + rest[1:]
		}
		c.set(c.forme(), initial, large, point{c.left() - 3, c.y + c.leading})
		indent, indented, c.opening = c.measure(initial, large)+2, 2, false
	}
	for n := 0; len(ws) > 0; n++ {
		x, room := c.place(ws[0].text)
		if n < indented {
			x, room = x+indent, room-indent
		}
		var line []word
		line, ws = c.breakLine(ws, room)
		space := c.size / 4
		if len(ws) > 0 || c.length(line, space) > room {
			space = (room - c.length(line, 0)) / float64(len(line)-1)
		}
		for _, w := range line {
			s := style{size: c.size, italic: w.italic}
			c.set(c.forme(), w.text, s, point{x, c.y})
			x += c.measure(w.text, s) + space
			c.marginalNote(w.note)
		}
		c.y += c.leading
	}
}

// place finds room for the next line, in a new column or on a new page if need be.
func (c *compositor) place(first string) (x, room float64) {
	if c.columnTop == 0 {
		if c.y > lastLine+8 {
			c.turn(first)
		}
		return c.left(), measure
	}
	if c.y > lastLine+8 {
		c.column, c.y = c.column+1, c.columnTop
		c.forme().stroke(1.8, point{c.left() + measure/2, c.y - 28}, point{c.left() + measure/2, lastLine + 8})
	}
	room = (measure - gutter) / 2
	return c.left() + float64(c.column)*(room+gutter), room
}

func (c *compositor) length(line []word, space float64) float64 {
	sum := -space
	for _, w := range line {
		sum += c.measure(w.text, style{size: c.size, italic: w.italic}) + space
	}
	return sum
}

// syllable matches up to the last place where a word may be divided.
var syllable = regexp.MustCompile(`^(.*[aeiouy][lmnprſ]?)((?:th|ch|ſh|[bcdfglmnprtvſ])[aeiou]\pL{2,}.*)$`)

// breakLine takes as many words as fit, and part of one more if the line would be loose.
func (c *compositor) breakLine(ws []word, room float64) (line, rest []word) {
	thin, n := c.size/5.5, 1
	for n < len(ws) && c.length(ws[:n+1], thin) <= room {
		n++
	}
	if n == len(ws) || c.length(ws[:n], c.size/3) > room {
		return ws[:n], ws[n:]
	}
	if m := syllable.FindStringSubmatch(ws[n].text); m != nil && len(m[1]) > 1 {
		if divided := append(ws[:n:n], word{text: m[1] + "-", italic: ws[n].italic}); c.length(divided, thin) <= room {
			ws[n].text = m[2]
			return divided, ws[n:]
		}
	}
	return ws[:n], ws[n:]
}

func (c *compositor) marginalNote(note string) {
	const room = 150
	small, at := style{size: 30, italic: true}, point{c.left() - room - 22, c.y}
	if c.recto() {
		at.x = c.left() + measure + 26
	}
	for ws := strings.Fields(note); len(ws) > 0; at.y += 32 {
		n := 1
		for n < len(ws) && c.measure(strings.Join(ws[:n+1], " "), small) <= room {
			n++
		}
		c.set(c.forme(), strings.Join(ws[:n], " "), small, at)
		ws = ws[n:]
	}
}

func (c *compositor) titlePage() {
	const middle = 570
	forme := newPlane()
	c.formes = append(c.formes, forme)
	forme.stroke(4, rectangle(middle-450, 120, middle+450, 1620)...)
	forme.stroke(2, rectangle(middle-434, 136, middle+434, 1604)...)
	for _, l := range []struct {
		y    float64
		text string
		style
	}{
		{240, "THE", style{size: 58, spacing: 14}},
		{370, "HONEST", style{size: 138, spacing: 14}},
		{485, "HIVE:", style{size: 108, spacing: 16}},
		{555, "OR,", style{size: 40, spacing: 6}},
		{630, "A Plaine Discourse of the", style{size: 66}},
		{700, "Ordering of Bees.", style{size: 66, italic: true}},
		{775, "Shewing how they are to be seated, hived,", style{size: 41}},
		{821, "defended and kept through the Winter;", style{size: 41}},
		{867, "with a Kalendar for the whole yeare.", style{size: 41}},
		{955, "By one that hath beene often stung.", style{size: 44, italic: true}},
		{1455, "Printed for a sample, and are to be sold", style{size: 39}},
		{1500, "no where, at the signe of the Catchword.", style{size: 39}},
		{1560, "M. DC. XXXIV.", style{size: 38, spacing: 4}},
	} {
		c.centre(forme, longS(l.text), l.style, point{middle, l.y})
	}
	for _, y := range []float64{900, 990, 1398} {
		forme.stroke(2, point{middle - 400, y}, point{middle + 400, y + 1})
	}
	device(forme, point{middle, 1194})
}
