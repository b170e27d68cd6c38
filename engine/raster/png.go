package raster

import (
	"bufio"
	"encoding/binary"
	"image"
	"image/draw"
	"image/png"
	"io"
	"math"
)

func pngFrame(src source) (frame, error) {
	head, err := src.bytes(0, 33)
	if err != nil {
		return frame{}, err
	}
	width, height := binary.BigEndian.Uint32(head[16:]), binary.BigEndian.Uint32(head[20:])
	if string(head[12:16]) != "IHDR" {
		return frame{}, errDamaged
	}
	decode := func(t tone) (picture, error) {
		const deflateRatio = 1032 // the most that Deflate can pack
		if int64(width)*int64(height)*int64(head[24])/8 > deflateRatio*src.size {
			return picture{}, errCutOff
		}
		img, err := png.Decode(bufio.NewReaderSize(io.NewSectionReader(src, 0, src.size), 1<<16))
		if err != nil {
			if tail, _ := src.bytes(src.size-8, 4); string(tail) != "IEND" {
				err = errCutOff
			}
			return picture{}, damaged(err)
		}
		if t == inColour {
			img = flatten(img)
		}
		return picture{pixels: img}, nil
	}
	return frame{Info{int(width), int(height), pngResolution(src)}, decode}, nil
}

// pngResolution looks for a pHYs chunk before the pixels.
func pngResolution(src source) float64 {
	for at := int64(8); ; {
		chunk, err := src.bytes(at, 17)
		if err != nil || string(chunk[4:8]) == "IDAT" || chunk[4] < 'A' {
			return unknown
		}
		if string(chunk[4:8]) == "pHYs" && chunk[16] == 1 {
			// Whole dots a metre cannot say 300 dpi exactly.
			return resolution(math.Round(float64(binary.BigEndian.Uint32(chunk[8:]))*0.254) / 10)
		}
		at += 12 + int64(binary.BigEndian.Uint32(chunk))
	}
}

// flatten lays the transparent parts of img on white.
func flatten(img image.Image) image.Image {
	if m, ok := img.(interface{ Opaque() bool }); ok && m.Opaque() {
		return img
	}
	out := image.NewRGBA(img.Bounds())
	draw.Draw(out, out.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(out, out.Rect, img, out.Rect.Min, draw.Over)
	return out
}
