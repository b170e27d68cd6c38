package iiif

import (
	"cmp"
	"image"
	"math"
	"path"
	"slices"
	"strings"

	"catchword/app/internal/fetch"
)

// A canvas is one page of a manifest.
type canvas struct {
	id, label string
	size      image.Point
	paintings []painting
	ocr       []ocrLink // from the most preferred
	lists     []node    // of annotations, or links to such lists
}

func (c canvas) leaf(name string) leaf {
	return leaf{Page: name, Canvas: c.id, Image: identity(c.paintings)}
}

// maxOCRLinks is how many files are tried for one page's OCR.
const maxOCRLinks = 4

// An ocrLink may lead to a page's OCR. Only the file's content tells for sure.
type ocrLink struct {
	address string
	from    fetch.Link // the document that has it
	plain   bool       // it is declared as plain text
	sure    bool       // it is declared as OCR
}

func canvasesOf(manifest node, at fetch.Link) []canvas {
	nodes := manifest.first("sequences").all("canvases")
	if nodes == nil {
		nodes = manifest.all("items")
	}
	canvases := make([]canvas, len(nodes))
	for i, n := range nodes {
		c := canvas{id: n.id(), label: text(n["label"]), size: sizeOf(n), paintings: paintingsOf(n)}
		c.ocr = ocrLinks(n.all("seeAlso", "rendering"), at)
		c.lists = n.all("otherContent", "annotations", "items")
		canvases[i] = c
	}
	return canvases
}

func sizeOf(n node) image.Point {
	return image.Pt(int(min(n.number("width"), math.MaxInt32)), int(min(n.number("height"), math.MaxInt32)))
}

func ocrLinks(links []node, from fetch.Link) []ocrLink {
	var declared, possible, plain []ocrLink
	for _, n := range links {
		kind := strings.ToLower(n.words("format", "profile"))
		about := kind + " " + strings.ToLower(text(n["label"])+" "+path.Base(n.id()))
		has := func(in string, words ...string) bool {
			return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(in, word) })
		}
		switch {
		case n.id() == "" || has(kind, "pdf", "image/", "epub", "zip", "rdf", "marc", "mets", "mods", "tei"):
		case has(kind, "text/plain") || kind == "" && strings.HasSuffix(about, ".txt"):
			plain = append(plain, ocrLink{address: n.id(), from: from, plain: true, sure: true})
		case has(about, "alto", "hocr", "primaresearch", "prima.page", "pagexml", "page xml", "page-xml", "page+xml", "abbyy"):
			declared = append(declared, ocrLink{address: n.id(), from: from, sure: true})
		case has(about, "xml", "ocr"):
			possible = append(possible, ocrLink{address: n.id(), from: from})
		}
	}
	all := slices.Concat(declared, possible, plain)
	return all[:min(len(all), maxOCRLinks)]
}

// describe returns what a manifest says of its book.
func describe(manifest node) Source {
	s := Source{ID: manifest.id(), Title: text(manifest["label"]), Rights: text(manifest.words("rights", "license"))}
	required := manifest.first("requiredStatement")
	s.Attribution = cmp.Or(text(required["value"]), text(manifest["attribution"]), text(manifest.first("provider")["label"]))
	return s
}
