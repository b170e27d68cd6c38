package edit

import (
	"image"
	"strings"

	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

// Correct gives the boxes from first up to end, which are on one line, one text. It
// changes nothing if one of them has already changed, or their line is transcribed.
func (c *Change) Correct(first, end int, text string) {
	was := c.Page.Boxes[first]
	line, fields := c.Page.Lines[was.Line], strings.Fields(text)
	var room image.Rectangle
	for b := first; b < end; b++ {
		if _, changed := c.Boxes[b]; changed || c.Transcribed[was.Line] {
			return
		}
		room = room.Union(c.Page.Boxes[b].Rect)
	}
	for b := first; b < end; b++ {
		c.Boxes[b] = nil
	}
	if len(fields) == 1 || line.Wordless && len(fields) > 0 {
		c.Boxes[first] = []page.Box{{ID: was.ID, Rect: room, Text: value.Tidy(text), Confidence: 1, Style: was.Style, Divided: c.Page.Boxes[end-1].Divided}}
	} else {
		c.Boxes[first] = certain(words.Spread(fields, room, line.Angle))
	}
	c.Texts[was.Line] = c.spell(line)
}
