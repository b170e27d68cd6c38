package hocr

import (
	"cmp"
	"image"
	"slices"
	"strconv"
	"strings"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/value"
	"catchword/engine/format/internal/words"
	"catchword/engine/page"
)

const capabilities = "ocr_page ocr_photo ocr_carea ocr_header ocr_footer ocr_pageno ocr_caption ocr_table ocr_textfloat " +
	"ocr_par ocr_line ocrx_word ocrp_dir ocrp_lang ocrp_poly ocrp_wconf ocrp_x_role"

type writer struct{ *markup.Writer }

func write(pages []*page.Page) ([]byte, error) {
	x := writer{codec.NewWriter(markup.Declaration+"\n<!DOCTYPE html>", pages)}
	x.Start("html", "xmlns", "http://www.w3.org/1999/xhtml")
	x.Start("head")
	x.Element("title", pages[0].Image)
	x.Empty("meta", "http-equiv", "Content-Type", "content", "text/html;charset=utf-8")
	x.Empty("meta", "name", "ocr-system", "content", cmp.Or(pages[0].Engine, "Catchword"))
	x.Empty("meta", "name", "ocr-capabilities", "content", capabilities)
	x.End()
	x.Start("body")
	frames := map[int]bool{}
	for _, p := range pages {
		frames[p.Frame] = true
	}
	for _, p := range pages {
		name, number := "", ""
		if len(frames) == len(pages) { // hOCR forbids a ppageno that is not unique
			number = "ppageno " + strconv.Itoa(p.Frame)
		}
		if p.Image != "" {
			name = `image "` + strings.ReplaceAll(p.Image, `"`, "") + `"`
		}
		x.Start("div", "class", "ocr_page", "id", x.ID("", "page"),
			"lang", p.Language, "title", title(name, spellBox(image.Rect(0, 0, p.Width, p.Height)), number))
		for _, r := range p.Pictures {
			x.Element("div", "", "class", "ocr_photo", "id", x.ID("", "picture"), "title", spellBox(r))
		}
		if len(p.Blocks)+len(p.Pictures) == 0 {
			x.Text("") // HTML has no <div/>
		}
		for _, b := range p.Blocks {
			x.block(b, p.Language, func() {
				for i := b.First; i < b.End; i++ {
					x.line(words.ForWriting(p, i))
				}
			})
		}
		x.End()
	}
	return x.EndAll(), nil
}

func (x writer) block(b page.Block, language string, lines func()) {
	x.Start("div", "class", cmp.Or(areaClass[b.Role], "ocr_carea"), "id", x.ID("", "area"), "title", spellBox(b.Rect))
	x.Start("p", "class", "ocr_par", "id", x.ID(b.ID, "block"), "lang", language, "title", blockTitle(b))
	lines()
	x.End()
	x.End()
}

func (x writer) word(w page.Box) {
	stated := title(spellBox(w.Rect), property("x_wconf", value.Decimal(w.Confidence, 100)),
		property("x_confs", spellConfidences(w.CharConfidence)), property("x_alternatives", spellAlternatives(w.Alternatives)),
		property("x_divided", value.True(w.Divided)))
	x.Element("span", w.Text, "class", "ocrx_word", "id", x.ID(w.ID, "word"), "title", stated, "style", spellStyle(w.Style))
}

func spellBox(r image.Rectangle) string {
	if r == (image.Rectangle{}) {
		return ""
	}
	return "bbox " + value.PointList([]image.Point{r.Min, r.Max}, ' ')
}

func property(name, setting string) string {
	if setting == "" {
		return ""
	}
	return name + " " + setting
}

func title(properties ...string) string {
	return strings.Join(slices.DeleteFunc(properties, value.IsBlank), "; ")
}

func (x writer) line(l words.Line) {
	properties := []string{spellBox(l.Rect), property("baseline", spellBaseline(&l.Line)), property("poly", value.PointList(l.Outline, ' '))}
	if quarters := l.Frame().Quarters(); quarters != 0 {
		properties = append(properties, "textangle "+strconv.Itoa(90*quarters))
	}
	if !page.Known(page.MeanConfidence(l.Words)) {
		properties = append(properties, property("x_wconf", value.Decimal(l.Confidence, 100)))
	}
	if l.Author == page.Person {
		properties = append(properties, "x_source "+transcribed)
	}
	properties = append(properties, property("x_role", l.Role.String()))
	x.Start("span", "class", "ocr_line", "id", x.ID(l.ID, "line"), "title", title(properties...))
	if l.RightToLeft {
		x.Attr("dir", "rtl")
	}
	for _, w := range l.Words {
		x.word(w)
	}
	if len(l.Words) == 0 {
		x.Text(l.Text)
	}
	x.End()
}
