package raster

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/jpeg"
	"io/fs"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// tiffOf writes a TIFF of one strip, whose further tags each hold one number.
// Its directory names itself as the next.
func tiffOf(strip []byte, tags ...[2]uint32) []byte {
	le := binary.LittleEndian
	tags = append(tags, [2]uint32{tagStripOffsets, 8}, [2]uint32{tagStripByteCounts, uint32(len(strip))})
	at := uint32(8 + len(strip))
	data := le.AppendUint16(append(le.AppendUint32([]byte("II*\x00"), at), strip...), uint16(len(tags)))
	for _, tag := range tags {
		data = le.AppendUint32(le.AppendUint32(le.AppendUint16(le.AppendUint16(data, uint16(tag[0])), 4), 1), tag[1])
	}
	return le.AppendUint32(data, at)
}

// headers gives, for each format, a file that claims a size and has no pixels.
func headers(size uint32) map[string][]byte {
	long := binary.BigEndian.AppendUint32(nil, size)
	var small bytes.Buffer
	_ = jpeg.Encode(&small, image.NewGray(image.Rect(0, 0, 0x101, 0x101)), nil)
	return map[string][]byte{
		"jpeg": bytes.Replace(small.Bytes(), []byte{8, 1, 1, 1, 1}, slices.Concat([]byte{8}, long[2:], long[2:]), 1),
		"png":  slices.Concat([]byte("\x89PNG\r\n\x1a\n\x00\x00\x00\x0dIHDR"), long, long, []byte("\x08\x06\x00\x00\x00abcd")),
		"tiff": tiffOf(make([]byte, 9), [2]uint32{tagWidth, size}, [2]uint32{tagHeight, size}, [2]uint32{tagBitsPerSample, 8}),
		"j2k":  slices.Concat([]byte(codestreamSignature+"\x00\x29\x00\x00"), long, long, make([]byte, 30)),
	}
}

func allocated(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestSizesAreCheckedBeforeMemoryIsTaken(t *testing.T) {
	dir := t.TempDir()
	for size, want := range map[uint32]error{20_001: ErrTooLarge, 20_000: errCutOff} {
		for name, data := range headers(size) {
			if name == "j2k" && size == 20_000 { // OpenJPEG's to judge
				continue
			}
			path := write(t, dir, name, data)
			var err error
			if taken := allocated(func() { _, err = ReadScan(path, 0) }); !errors.Is(err, want) || taken > 1<<20 {
				t.Errorf("%s of %d squared: %v, after %d bytes", name, size, err, taken)
			}
			if _, err := Stat(path); errors.Is(err, ErrTooLarge) != (size > 20_000) {
				t.Errorf("Stat of %s of %d squared: %v", name, size, err)
			}
		}
	}
}

func TestBadFilesAreNamedWithTheCause(t *testing.T) {
	dir := t.TempDir()
	square := func(tags ...[2]uint32) []byte {
		return tiffOf(bytes.Repeat([]byte{2}, 64), append(tags, [2]uint32{tagWidth, 8}, [2]uint32{tagHeight, 8})...)
	}
	for path, want := range map[string]error{
		write(t, dir, "empty.jpg", nil):                                      errEmpty,
		write(t, dir, "page.png", []byte("<html>404</html>")):                errNotImage,
		write(t, dir, "zeros.tif", make([]byte, 500)):                        errNotImage,
		write(t, dir, "magic.jpg", []byte("\xff\xd8\xff")):                   errCutOff,
		write(t, dir, "sizeless.tif", tiffOf(nil)):                           errDamaged,
		write(t, dir, "noise.tif", square([2]uint32{tagCompression, 4})):     errDamaged,
		write(t, dir, "zstd.tif", square([2]uint32{tagCompression, 50000})):  errUnsupported,
		write(t, dir, "float.tif", square([2]uint32{tagBitsPerSample, 32})):  errUnsupported,
		write(t, dir, "tiles.tif", square([2]uint32{tagTileWidth, 1 << 30})): errDamaged,
		filepath.Join(dir, "absent.tif"):                                     fs.ErrNotExist,
	} {
		if _, err := Decode(path, 0); !errors.Is(err, want) || strings.Count(err.Error(), path) != 1 {
			t.Errorf("%s: got %v, want %v", path, err, want)
		}
	}
	if _, err := Stat(dir); err == nil || !strings.Contains(err.Error(), "not a file") {
		t.Errorf("a folder: %v", err)
	}
}

// These are forms that ImageMagick and libtiff's tools do not write.
func TestHandMadeFiles(t *testing.T) {
	dir := t.TempDir()
	size := [][2]uint32{{tagWidth, 8}, {tagHeight, 2}}

	// White 2, black 3, white 3, then padding; and white 0, black 8.
	rows := []byte{0b0111_10_10, 0b00_000000, 0b00110101, 0b000101_00}
	s, err := ReadScan(write(t, dir, "rle", tiffOf(rows, append(size, [2]uint32{tagCompression, faxHuffman})...)), 0)
	if err != nil || !slices.Equal(s.Row(0), []Run{{2, 5}}) || !slices.Equal(s.Row(1), []Run{{0, 8}}) {
		t.Errorf("modified Huffman: %v", err)
	}

	flat := &image.Gray{Pix: bytes.Repeat([]byte{77}, 16), Stride: 8, Rect: image.Rect(0, 0, 8, 2)}
	var stream bytes.Buffer
	if err := jpeg.Encode(&stream, flat, &jpeg.Options{Quality: 100}); err != nil {
		t.Fatal(err)
	}
	whole := stream.Bytes()
	for name, data := range map[string][]byte{
		"old-style JPEG in TIFF":      tiffOf(whole, append(size, [2]uint32{tagCompression, oldJPEG}, [2]uint32{tagBitsPerSample, 8})...),
		"JPEG without its end marker": whole[:len(whole)-2],
		"JPEG with stray bytes":       bytes.Replace(whole, []byte{0xff, markBaseline}, []byte{0, 7, 0xff, 0xff, markBaseline}, 1),
	} {
		if img, err := DecodeGray(write(t, dir, "file", data), 0); err != nil || img.GrayAt(7, 1).Y != 77 {
			t.Errorf("%s: %v", name, err)
		}
	}

	exif := bytes.Replace(tiffOf([]byte{144, 1, 0, 0, 1, 0, 0, 0}, [2]uint32{tagXResolution, 8}), []byte{26, 1, 4, 0}, []byte{26, 1, 5, 0}, 1)
	withExif := slices.Concat(whole[:2], []byte{0xff, markExif, 0, byte(8 + len(exif))}, []byte("Exif\x00\x00"), exif, whole[2:])
	jp2 := slices.Concat([]byte(jp2Signature+"\x00\x00\x00\x22jp2h\x00\x00\x00\x1ares \x00\x00\x00\x12resc"+
		"\x01\x90\x00\xfe\x01\x90\x00\xfe\x04\x04\x00\x00\x00\x00jp2c"), headers(9)["j2k"])
	for name, data := range map[string][]byte{"Exif": withExif, "JPEG 2000": jp2} {
		if infos, err := Stat(write(t, dir, "file", data)); err != nil || !(math.Abs(infos[0].DPI-400) < 0.01) {
			t.Errorf("400 dpi in %s: %v, %v", name, infos, err)
		}
	}
}

// FuzzRead checks that any bytes give either an error or a scan of the size
// that the header states. Its seeds are a small file of each kind.
func FuzzRead(f *testing.F) {
	dir := workshop(f)
	run(f, dir, "convert in.png -crop 37x19+0+0 +repage PNG24:in.png; convert in.png -threshold 50% -depth 1 -compress none bw.tif")
	for kind := range someKinds(8) {
		run(f, dir, kind.commands)
		f.Add(contents(f, filepath.Join(dir, "out")))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		frames, err := readHeader(inMemory(data), 2)
		if err != nil || data[0] == 0 || data[1] == codestreamSignature[1] { // JPEG 2000 is not decoded here
			return
		}
		for _, frame := range frames {
			if frame.check() != nil || frame.Width*frame.Height > 1<<18 {
				continue
			}
			for _, tone := range []tone{inGrey, inColour} {
				p, err := frame.decode(tone)
				if err != nil {
					continue
				}
				small, err := frame.decodeSmaller(tone, 3)
				if err == nil && small.image().Bounds().Size() != shrunk(p.image().Bounds().Size(), 3) {
					t.Fatalf("%v shrinks to %v", frame.Info, small.image().Bounds())
				}
				s := NewScan(p.image())
				if s.Width != frame.Width || s.Height != frame.Height {
					t.Fatalf("%v decodes to %v", frame.Info, s.Bounds())
				}
				if p.scan != nil {
					sameRuns(t, p.scan, s)
				}
			}
		}
	})
}
