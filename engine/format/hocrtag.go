package format

import (
	"image"
	"strings"

	"catchword/engine/format/internal/markup"
)

// This file says what one element of hOCR means.

// An hocrLevel is the part of a page that a class names.
type hocrLevel uint8

const (
	hocrOther hocrLevel = iota
	hocrPage
	hocrBlock
	hocrLine
	hocrFloat // a line to Tesseract, but a block or margin in the specification
	hocrWord
	hocrPicture
)

func levelOf(classes string) hocrLevel {
	for classes != "" {
		var class string
		class, classes = nextField(classes)
		switch class {
		case "ocrx_word", "ocr_word":
			return hocrWord
		case "ocr_line", "ocrx_line":
			return hocrLine
		case "ocr_header", "ocr_footer", "ocr_caption", "ocr_textfloat", "ocr_pageno":
			return hocrFloat
		case "ocr_par", "ocrx_par", "ocr_carea", "ocrx_block", "ocr_block", "ocr_column", "ocr_table":
			return hocrBlock
		case "ocr_photo", "ocr_image", "ocr_graphic", "ocr_linedrawing":
			return hocrPicture
		case "ocr_page":
			return hocrPage
		}
	}
	return hocrOther
}

// An hocrTag is what an element's attributes say.
type hocrTag struct {
	level           hocrLevel
	id, title, lang string
}

func readTag(e markup.Element) (tag hocrTag) {
	for a := range e.Attributes {
		switch a.Name {
		case "class":
			tag.level = levelOf(a.Raw)
		case "id":
			tag.id = a.Value()
		case "title":
			tag.title = a.Value()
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
func (p properties) each(yield func(name, value string) bool) {
	for s := string(p); s != ""; {
		var name string
		name, s = nextField(strings.TrimLeft(s, ";"))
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
	for n, value := range p.each {
		if n == name {
			return value
		}
	}
	return ""
}

func bbox(value string) image.Rectangle {
	var v [4]float64
	for i := range v {
		var field string
		field, value = nextField(value)
		v[i] = number(field)
	}
	return rectangle(v[0], v[1], v[2], v[3])
}

func isCut(t *markup.Tree) bool {
	for i := 1; i < len(t.Nodes); i++ {
		if t.Nodes[i].Kind == markup.Cut && readTag(t.At(int32(i))).level != hocrOther {
			return true
		}
	}
	return false
}

// holds reports whether an element of one of the levels lies in e, outside its words.
func holds(e markup.Element, levels ...hocrLevel) bool {
	for c := range e.Children {
		class, _ := c.Attribute("class")
		level := levelOf(class.Raw)
		for _, l := range levels {
			if l == level {
				return true
			}
		}
		if level != hocrWord && holds(c, levels...) {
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
