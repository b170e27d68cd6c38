package raster

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"image"
	"image/draw"
	"image/png"
	"io"
	"math"
)

// deflateRatio is the most that Deflate can pack.
const deflateRatio = 1032

func pngFrame(src imageData) (frame, error) {
	head, err := src.bytes(0, 33)
	if err != nil {
		return frame{}, err
	}
	width, height := binary.BigEndian.Uint32(head[16:]), binary.BigEndian.Uint32(head[20:])
	if string(head[12:16]) != "IHDR" {
		return frame{}, errDamaged
	}
	decode := func(t tone) (picture, error) {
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
	const withAlpha = 4 // a bit of the colour type
	info := Info{Width: int(width), Height: int(height), DPI: unknown, Plain: head[24] <= 8 && head[25]&withAlpha == 0}
	readPNGChunks(src, &info)
	return frame{Info: info, decode: decode, isGrey: head[25] == 0}, nil
}

// readPNGChunks notes the resolution, the orientation and any transparency. It
// goes on past the pixels, since ImageMagick writes Exif data after them.
func readPNGChunks(src imageData, info *Info) {
	for at := int64(8); ; {
		head, err := src.bytes(at, 8)
		if err != nil || head[4] < 'A' {
			return
		}
		length, kind := int64(binary.BigEndian.Uint32(head)), string(head[4:])
		body := func() []byte {
			data, _ := src.bytes(at+8, min(length, maxExif)) // a chunk that is cut off says nothing
			return data
		}
		switch kind {
		case "IEND":
			return
		case "tRNS":
			info.Plain = false
		case "pHYs":
			const perMetre = 1
			if data := body(); len(data) >= 9 && data[8] == perMetre {
				// Whole dots a metre cannot say 300 dpi exactly.
				info.DPI = resolution(math.Round(float64(binary.BigEndian.Uint32(data))*0.254) / 10)
			}
		case "eXIf":
			info.Orientation = cmp.Or(readExif(body()).orientation, info.Orientation)
		case "tEXt", "zTXt":
			info.Orientation = cmp.Or(info.Orientation, readExif(rawProfile(kind, body())).orientation)
		}
		at += 12 + length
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
