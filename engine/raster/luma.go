package raster

import (
	"image"
	"image/color"
	"image/draw"
)

// Gray gives the luminance of img as an image that starts at 0,0, with
// transparent parts laid on white. It may share memory with img.
func Gray(img image.Image) *image.Gray {
	b := img.Bounds()
	frame := image.Rectangle{Max: b.Size()}
	switch m := img.(type) {
	case *image.Gray:
		return &image.Gray{Pix: m.Pix, Stride: m.Stride, Rect: frame}
	case *image.YCbCr:
		return &image.Gray{Pix: m.Y, Stride: m.YStride, Rect: frame}
	}
	out := image.NewGray(frame)
	var levels [256]byte
	if m, ok := img.(*image.Paletted); ok {
		for i, c := range m.Palette[:min(len(m.Palette), len(levels))] {
			levels[i] = levelOf(c)
		}
	}
	for y := range b.Dy() {
		row := out.Pix[y*out.Stride:][:b.Dx()]
		switch m := img.(type) {
		case *image.RGBA:
			pix := m.Pix[y*m.Stride:]
			for x := range row {
				p := pix[4*x : 4*x+4]
				row[x] = luminance(p[0], p[1], p[2]) + (255 - p[3])
			}
		case *image.NRGBA:
			pix := m.Pix[y*m.Stride:]
			for x := range row {
				p := pix[4*x : 4*x+4]
				row[x] = onWhite(luminance(p[0], p[1], p[2]), p[3])
			}
		case *image.Gray16:
			for x := range row {
				row[x] = m.Pix[y*m.Stride+2*x]
			}
		case *image.Paletted:
			for x := range row {
				row[x] = levels[m.Pix[y*m.Stride+x]]
			}
		default:
			for x := range row {
				row[x] = levelOf(img.At(b.Min.X+x, b.Min.Y+y))
			}
		}
	}
	return out
}

// asRGBA returns img itself if it is RGBA, and else a copy.
func asRGBA(img image.Image) *image.RGBA {
	if m, ok := img.(*image.RGBA); ok {
		return m
	}
	out := image.NewRGBA(img.Bounds())
	draw.Draw(out, out.Rect, img, out.Rect.Min, draw.Src)
	return out
}

// luminance weighs the channels as JPEG does.
func luminance(r, g, b byte) byte {
	return byte((19595*uint32(r) + 38470*uint32(g) + 7471*uint32(b) + 1<<15) >> 16)
}

func onWhite(level, alpha byte) byte {
	return 255 - byte((uint32(255-level)*uint32(alpha)+127)/255)
}

func levelOf(c color.Color) byte {
	r, g, b, a := c.RGBA()
	return luminance(byte(r>>8), byte(g>>8), byte(b>>8)) + (255 - byte(a>>8))
}
