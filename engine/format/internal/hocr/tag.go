package hocr

import (
	"image"
	"strings"

	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// A level is the part of a page that a class names.
type level uint8

const (
	otherLevel level = iota
	pageLevel
	blockLevel
	lineLevel
	floatLevel // a line to Tesseract, but a block or margin in the specification
	wordLevel
	pictureLevel
)

func levelOf(classes string) level {
	for classes != "" {
		var class string
		class, classes = value.NextField(classes)
		switch class {
		case "ocrx_word", "ocr_word":
			return wordLevel
		case "ocr_line", "ocrx_line":
			return lineLevel
		case "ocr_header", "ocr_footer", "ocr_caption", "ocr_textfloat", "ocr_pageno":
			return floatLevel
		case "ocr_par", "ocrx_par", "ocr_carea", "ocrx_block", "ocr_block", "ocr_column", "ocr_table":
			return blockLevel
		case "ocr_photo", "ocr_image", "ocr_graphic", "ocr_linedrawing":
			return pictureLevel
		case "ocr_page":
			return pageLevel
		}
	}
	return otherLevel
}

// A tagInfo is what an element's attributes say.
type tagInfo struct {
	level     level
	id, title string
	lang, dir string
	styled    bool
	angle     float64    // textangle, its own or that of a block around it
	within    page.Block // the role and cell that it and the elements around it state
}

func readTag(e markup.Element) (tag tagInfo) {
	for a := range e.Attributes {
		switch a.Name {
		case "class":
			tag.level = levelOf(a.Raw)
		case "id":
			tag.id = a.Value()
		case "title":
			tag.title = a.Value()
		case "style":
			tag.styled = true
		case "dir":
			tag.dir = a.Raw
		case "lang", "xml:lang":
			tag.lang = a.Value()
		}
	}
	return tag
}

// properties are those of an element's title.
type properties string

// each yields the properties with their values. Semicolons part them, or in
// old kraken a comma and a space; neither does inside quotes.
func (p properties) each(yield func(name, setting string) bool) {
	for s := string(p); s != ""; {
		var name string
		name, s = value.NextField(strings.TrimLeft(s, ";"))
		if strings.HasSuffix(name, ";") {
			continue // it has no value
		}
		end, quoted := 0, false
		for ; end < len(s); end++ {
			if c := s[end]; c == '"' {
				quoted = !quoted
			} else if !quoted && (c == ';' || c == ',' && end+2 < len(s) && s[end+1] == ' ' && s[end+2] >= 'a') {
				break
			}
		}
		if !yield(name, strings.TrimSpace(s[:end])) {
			return
		}
		s = s[min(end+1, len(s)):]
	}
}

func (p properties) get(name string) string {
	for n, setting := range p.each {
		if n == name {
			return setting
		}
	}
	return ""
}

func bbox(setting string) image.Rectangle {
	var v [4]float64
	for i := range v {
		var field string
		field, setting = value.NextField(setting)
		v[i] = value.Number(field)
	}
	return value.Rectangle(v[0], v[1], v[2], v[3])
}

func isCut(t *markup.Tree) bool {
	for i := 1; i < len(t.Nodes); i++ {
		if t.Nodes[i].Kind == markup.Cut && readTag(t.At(int32(i))).level != otherLevel {
			return true
		}
	}
	return false
}

// holds reports whether an element of one of the levels lies in e, outside its words.
func holds(e markup.Element, levels ...level) bool {
	for c := range e.Children {
		class, _ := c.Attribute("class")
		own := levelOf(class.Raw)
		for _, l := range levels {
			if l == own {
				return true
			}
		}
		if own != wordLevel && holds(c, levels...) {
			return true
		}
	}
	return false
}

// falseTag returns e's start tag if that is really recognised text that was left
// unescaped, which shows in its having neither attributes nor an end tag.
func falseTag(e markup.Element) string {
	tag := e.Tree.Source[e.Node().Start:e.Node().Inner]
	if e.Node().Kind != markup.Unclosed || strings.Contains(tag, "=") || tag == "<em>" || tag == "<strong>" {
		return ""
	}
	return tag
}

// isRejected reports whether the text in e is something else than the reading.
func isRejected(e markup.Element) bool {
	switch strings.ToLower(e.Name()) {
	case "del", "script", "style":
		return true
	}
	id := e.Attr("id")
	return strings.HasPrefix(id, "lstm_choices_") || strings.HasPrefix(id, "choice_") || strings.HasPrefix(id, "timestep") ||
		e.Attr("class") == "ocr_symbol"
}
