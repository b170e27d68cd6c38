package pdfium

import (
	"bytes"
	"image"
	"io"
	"regexp"
	"strconv"
)

// masks holds, by the size of an image, the largest mask that an image of that size has in a file.
type masks map[image.Point]image.Point

// maskOf returns the size of an image's mask, or zero.
func (s *server) maskOf(size image.Point) image.Point {
	if s.masks == nil {
		s.masks = findMasks(s.file, s.file.stat.Size())
	}
	return s.masks[size]
}

var (
	objectHead  = regexp.MustCompile(`(\d+)\s+\d+\s+obj$`)
	widthEntry  = regexp.MustCompile(`/Width\s+(\d+)\s*[/>]`)
	heightEntry = regexp.MustCompile(`/Height\s+(\d+)\s*[/>]`)
	maskEntry   = regexp.MustCompile(`/S?Mask\s+(\d+)\s+\d+\s+R`)
)

// findMasks searches a file for the dictionaries of its images, of whose masks PDFium tells nothing.
// A stream's dictionary is never compressed or encrypted (ISO 32000-1, 7.5.7 and 7.6.1).
func findMasks(file io.ReaderAt, length int64) masks {
	const step, reach = 1 << 20, 4 << 10 // a dictionary is looked for within reach of its width
	sizes, maskObjects := map[int]image.Point{}, map[int]int{}
	buffer := make([]byte, step+2*reach)
	for offset := int64(0); offset < length; offset += step {
		n, _ := file.ReadAt(buffer, offset) // PDFium reports a file that cannot be read
		for window, at := buffer[:n], 0; ; {
			next := bytes.Index(window[at:], []byte("/Width"))
			if next < 0 {
				break
			}
			at += next + 1
			if object, entries, ok := dictionaryAround(window[max(at-reach, 0):at], window[at:min(at+reach, n)]); ok {
				sizes[object] = image.Pt(number(widthEntry, entries), number(heightEntry, entries))
				maskObjects[object] = number(maskEntry, entries)
			}
		}
	}
	found := masks{}
	for object, mask := range maskObjects {
		if size := sizes[object]; mask > 0 && area(sizes[mask]) > area(found[size]) {
			found[size] = sizes[mask]
		}
	}
	return found
}

// dictionaryAround returns the number and the dictionary of the stream that begins in before and goes on in after.
func dictionaryAround(before, after []byte) (object int, entries []byte, ok bool) {
	const longestHead = 32
	start, end := bytes.LastIndex(before, []byte("obj")), bytes.Index(after, []byte("stream"))
	if start < 0 || end < 0 || bytes.Contains(after[:end], []byte("endobj")) {
		return 0, nil, false
	}
	object = number(objectHead, before[max(start-longestHead, 0):start+len("obj")])
	return object, append(bytes.Clone(before[start:]), after[:end]...), object > 0
}

// number returns what a pattern's group matches, or 0.
func number(pattern *regexp.Regexp, text []byte) int {
	match := pattern.FindSubmatch(text)
	if match == nil {
		return 0
	}
	n, _ := strconv.ParseInt(string(match[1]), 10, 32) // the largest, if it is too large
	return int(n)
}
