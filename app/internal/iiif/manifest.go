package iiif

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A canvas is one page of a manifest.
type canvas struct {
	label   string
	size    image.Point
	image   node      // the picture that is painted on it; nil if there is none
	service node      // that picture's Image API; nil if it has none
	ocr     []ocrLink // from the most preferred
}

// An ocrLink may lead to a page's OCR. Only the file's content tells for sure.
type ocrLink struct {
	address string
	plain   bool // it is declared as plain text
	sure    bool // it is declared as OCR
}

func canvasesOf(manifest node) []canvas {
	nodes := manifest.first("sequences").all("canvases")
	if nodes == nil {
		nodes = manifest.all("items")
	}
	canvases := make([]canvas, len(nodes))
	for i, n := range nodes {
		c := canvas{label: text(n["label"]), size: sizeOf(n), image: pictureOf(n), ocr: ocrLinks(n)}
		for _, s := range c.image.all("service", "services") {
			about := strings.ToLower(s.words("@context", "type", "@type", "profile", "protocol"))
			isImageAPI := about == "" || strings.Contains(about, "image") || strings.Contains(about, "level")
			if c.service == nil && s.id() != "" && isImageAPI {
				c.service = s
			}
		}
		canvases[i] = c
	}
	return canvases
}

func sizeOf(n node) image.Point {
	return image.Pt(int(min(n.number("width"), math.MaxInt32)), int(min(n.number("height"), math.MaxInt32)))
}

// pictureOf returns the first picture that is painted on a canvas, and of a choice the default.
func pictureOf(c node) node {
	annotations := c.all("images")
	for _, page := range c.all("items") {
		annotations = append(annotations, page.all("items")...)
	}
	for _, a := range annotations {
		body := a.first("resource", "body")
		if body.is("Choice") {
			body = body.first("default", "items", "item")
		}
		if body.is("SpecificResource") {
			body = body.first("source", "full")
		}
		if body != nil && !slices.ContainsFunc([]string{"Sound", "Video", "Text", "TextualBody", "Model"}, body.is) {
			return body
		}
	}
	return nil
}

func ocrLinks(c node) []ocrLink {
	const mostTried = 4
	var declared, possible, plain []ocrLink
	for _, n := range c.all("seeAlso", "rendering") {
		kind := strings.ToLower(n.words("format", "profile"))
		about := kind + " " + strings.ToLower(text(n["label"])+" "+path.Base(n.id()))
		has := func(in string, words ...string) bool {
			return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(in, word) })
		}
		switch {
		case n.id() == "" || has(kind, "pdf", "image/", "epub", "zip", "rdf", "marc", "mets", "mods", "tei"):
		case has(kind, "text/plain") || kind == "" && strings.HasSuffix(about, ".txt"):
			plain = append(plain, ocrLink{address: n.id(), plain: true, sure: true})
		case has(about, "alto", "hocr", "primaresearch", "prima.page", "pagexml", "page xml", "page-xml", "page+xml", "abbyy"):
			declared = append(declared, ocrLink{address: n.id(), sure: true})
		case has(about, "xml", "ocr"):
			possible = append(possible, ocrLink{address: n.id()})
		}
	}
	links := slices.Concat(declared, possible, plain)
	return links[:min(len(links), mostTried)]
}

// describe returns what a manifest says of its book.
func describe(manifest node, canvases []canvas) Source {
	s := Source{ID: manifest.id(), Title: text(manifest["label"]), Rights: text(manifest.words("rights", "license"))}
	required := manifest.first("requiredStatement")
	s.Attribution = cmp.Or(text(required["value"]), text(manifest["attribution"]), text(manifest.first("provider")["label"]))
	s.Labels = make(map[string]string, len(canvases))
	for i, c := range canvases {
		s.Labels[pageName(i, len(canvases))] = c.label
	}
	return s
}

// pageName is the page's number, with as many digits as sort all pages in order.
func pageName(i, pages int) string { return fmt.Sprintf("%0*d", max(4, len(strconv.Itoa(pages))), i+1) }
