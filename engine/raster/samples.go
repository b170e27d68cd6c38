package raster

import "image/color"

// A colourModel says what the samples of a pixel mean.
type colourModel int

const (
	grey colourModel = iota
	invertedGrey
	indexed
	rgb
	yCbCr
	cmyk
)

func (m colourModel) channels() int { return [...]int{1, 1, 1, 3, 3, 4}[m] }

// A layout describes uncompressed pixels, as TIFF and Netpbm hold them.
type layout struct {
	model         colourModel
	samples       int          // in a pixel: the model's channels, then any others
	depth         int          // bits in a sample, up to 16
	top           int          // the highest value of a sample
	littleEndian  bool         // of 16-bit samples
	alpha         bool         // the first sample after the channels is opacity
	premultiplied bool         // and the channels have been multiplied by it
	palette       []color.RGBA // of 256 entries
}

// rowBytes is the length of a row of n samples.
func (l *layout) rowBytes(n int) int { return (n*l.depth + 7) / 8 }

// widen gives one byte from 0 to 255 for each sample of raw; palette indices
// stay as they are. It may use out, whose length is the number of samples.
func (l *layout) widen(out, raw []byte) []byte {
	switch {
	case l.depth == 8 && l.top == 255:
		return raw[:len(out)]
	case l.depth == 16 && l.top == 65535:
		if l.littleEndian {
			raw = raw[1:]
		}
		for i := range out {
			out[i] = raw[2*i]
		}
		return out
	}
	for i := range out {
		v := int(peek(raw, uint(i*l.depth)) >> (64 - l.depth))
		if l.model != indexed {
			v = (min(v, l.top)*255 + l.top/2) / l.top
		}
		out[i] = byte(v)
	}
	return out
}

// paint sets the pixels of row y from x0 to x1 from widened samples.
func (c *canvas) paint(x0, x1, y int, samples []byte, l *layout) {
	var levels, colours []byte
	if c.isGrey() {
		levels = c.row(x0, x1, y)
	} else {
		colours = c.row(x0, x1, y)
	}
	if l.model == grey && l.samples == 1 {
		copy(levels, samples)
		return
	}
	if l.model == rgb && l.samples == 3 && levels != nil {
		for x := range levels {
			s := samples[3*x : 3*x+3]
			levels[x] = luminance(s[0], s[1], s[2])
		}
		return
	}
	for x := range x1 - x0 {
		s := samples[x*l.samples:]
		var r, g, b byte
		if l.model == rgb && !l.alpha {
			r, g, b = s[0], s[1], s[2]
		} else {
			r, g, b = l.colourOf(s)
		}
		if levels != nil {
			levels[x] = luminance(r, g, b)
		} else {
			p := colours[4*x : 4*x+4]
			p[0], p[1], p[2], p[3] = r, g, b, 255
		}
	}
}

func (l *layout) colourOf(s []byte) (r, g, b byte) {
	switch l.model {
	case grey:
		r, g, b = s[0], s[0], s[0]
	case invertedGrey:
		r, g, b = ^s[0], ^s[0], ^s[0]
	case indexed:
		r, g, b = l.palette[s[0]].R, l.palette[s[0]].G, l.palette[s[0]].B
	case rgb:
		r, g, b = s[0], s[1], s[2]
	case yCbCr:
		r, g, b = color.YCbCrToRGB(s[0], s[1], s[2])
	case cmyk:
		r, g, b = color.CMYKToRGB(s[0], s[1], s[2], s[3])
	}
	if !l.alpha {
		return r, g, b
	}
	a := s[l.model.channels()]
	if l.premultiplied {
		return min(r, a) + ^a, min(g, a) + ^a, min(b, a) + ^a
	}
	return onWhite(r, a), onWhite(g, a), onWhite(b, a)
}
