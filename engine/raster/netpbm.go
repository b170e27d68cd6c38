package raster

import (
	"bufio"
	"bytes"
	"fmt"
	"image"
	"io"
	"strconv"
)

// netpbmFrame reads the binary forms of PBM, PGM, PPM and PAM, in which
// OpenJPEG hands over its pixels.
func netpbmFrame(src imageData) (frame, error) {
	head, err := src.bytes(0, min(src.size, 4096))
	if err != nil {
		return frame{}, err
	}
	kind, words := head[1], netpbmWords{head, 2}
	info, l := Info{DPI: unknown}, layout{samples: 1, depth: 8}
	switch kind {
	case '4':
		info.Width, info.Height, l.top, l.depth = words.number(), words.number(), 1, 1
	case '5':
		info.Width, info.Height, l.top = words.number(), words.number(), words.number()
	case '6':
		info.Width, info.Height, l.top, l.samples = words.number(), words.number(), words.number(), 3
	default:
		fields := map[string]*int{"WIDTH": &info.Width, "HEIGHT": &info.Height, "DEPTH": &l.samples, "MAXVAL": &l.top}
		for word := words.next(); word != "ENDHDR" && word != ""; word = words.next() {
			if field := fields[word]; field != nil {
				*field = words.number()
			}
		}
	}
	if int64(words.at) >= src.size {
		return frame{}, errCutOff
	}
	if l.top < 1 || l.top > 65535 || l.samples < 1 || l.samples > 4 {
		return frame{}, fmt.Errorf("%w: its Netpbm header is broken", errDamaged)
	}
	if l.top > 255 {
		l.depth = 16
	}
	l.alpha = l.samples%2 == 0
	if l.samples >= 3 {
		l.model = rgb
	}
	return reducibleFrame(info, l.model == grey, func(t tone, factor int) (picture, error) {
		return l.readRows(src, int64(words.at+1), info, t, factor)
	}), nil
}

// readRows reads pixels that lie uncompressed in src from offset on.
func (l *layout) readRows(src imageData, offset int64, info Info, t tone, factor int) (picture, error) {
	raw := make([]byte, l.rowBytes(info.Width*l.samples))
	size := int64(len(raw)) * int64(info.Height)
	if !src.has(offset, size) {
		return picture{}, errCutOff
	}
	var p picture
	var add func(y int)
	if l.depth == 1 {
		p.scan = emptyScan(info.Width, info.Height)
		add = func(int) { p.scan.black.addBits(raw, info.Width, false) }
	} else {
		c, wide := newCanvas(image.Pt(info.Width, info.Height), t, l.model, factor, 1), make([]byte, info.Width*l.samples)
		p = c.picture()
		add = func(y int) {
			c.paint(0, info.Width, y, l.widen(wide, raw), l)
			c.finish(info.Width, y)
		}
	}
	r := bufio.NewReaderSize(io.NewSectionReader(src, offset, size), 1<<16)
	for y := range info.Height {
		if _, err := io.ReadFull(r, raw); err != nil {
			return picture{}, err
		}
		add(y)
	}
	if p.scan != nil {
		return p.shrunk(t, factor), nil
	}
	return p, nil
}

// netpbmWords splits a header, passing over its comments.
type netpbmWords struct {
	head []byte
	at   int
}

func (w *netpbmWords) next() string {
	for ; w.at < len(w.head) && (w.head[w.at] <= ' ' || w.head[w.at] == '#'); w.at++ {
		if w.head[w.at] == '#' {
			comment, _, _ := bytes.Cut(w.head[w.at:], []byte("\n"))
			w.at += len(comment) - 1
		}
	}
	start := w.at
	for w.at < len(w.head) && w.head[w.at] > ' ' {
		w.at++
	}
	return string(w.head[start:w.at])
}

// number gives 0, which no field may be, for a word that is no number.
func (w *netpbmWords) number() int {
	n, _ := strconv.Atoi(w.next())
	return n
}
