package raster

import (
	"archive/zip"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/internal/testkit"
)

func exifWith(o Orientation) []byte { return tiffOf(nil, [2]uint32{tagOrientation, uint32(o)}) }

func pngChunk(kind string, body []byte) []byte {
	chunk := slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(body))), []byte(kind), body)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}

// taggedFiles gives the same picture in every format and place that can hold an orientation.
func taggedFiles(t *testing.T, dir string, o Orientation) map[string][]byte {
	jpg, png, jp2 := contents(t, dir+"/in.jpg"), contents(t, dir+"/in.png"), contents(t, dir+"/in.jp2")
	data := slices.Concat([]byte(exifPrefix), exifWith(o))
	var profile bytes.Buffer
	w := zlib.NewWriter(&profile)
	testkit.Must(fmt.Fprintf(w, "\nexif\n%8d\n%x\n", len(data), data))
	testkit.Check(t, w.Close())
	box := slices.Concat([]byte{0, 0, 0, byte(24 + len(exifWith(o)))}, []byte("uuid"+exifUUID), exifWith(o))
	end, codestream := len(png)-12, bytes.Index(jp2, []byte("jp2c"))-4
	run(t, dir, fmt.Sprintf("convert in.png a.tif; tiffset -s 274 %d a.tif", o))
	return map[string][]byte{
		"a.jpg":       slices.Concat(jpg[:2], []byte{0xff, markExif, 0, byte(2 + len(data))}, data, jpg[2:]),
		"before.png":  slices.Concat(png[:33], pngChunk("eXIf", exifWith(o)), png[33:]),
		"after.png":   slices.Concat(png[:end], pngChunk("eXIf", data), png[end:]),
		"profile.png": slices.Concat(png[:33], pngChunk("zTXt", append([]byte("Raw profile type exif\x00\x00"), profile.Bytes()...)), png[33:]),
		"before.jp2":  slices.Concat(jp2[:codestream], box, jp2[codestream:]),
		"after.jp2":   slices.Concat(jp2, box),
		"a.tif":       contents(t, dir+"/a.tif"),
	}
}

func TestEveryFormatOpensInEitherView(t *testing.T) {
	dir := workshop(t)
	run(t, dir, "convert in.png -quality 100 in.jpg; convert in.png in.ppm; opj_compress -n 3 -i in.ppm -o in.jp2")
	stored := reference(t, dir+"/in.png")
	for o := AsStored; o <= TurnedLeft; o++ {
		files := taggedFiles(t, dir, o)
		run(t, dir, "convert a.tif -auto-orient +repage shown.png")
		shown := reference(t, dir+"/shown.png")
		for name, data := range files {
			path := write(t, dir, name, data)
			info := testkit.Must(Stat(path))[0]
			if info.Orientation != o {
				t.Fatalf("%s has orientation %d, want %d", name, info.Orientation, o)
			}
			usual := stored
			if name == "a.tif" {
				usual = shown
			}
			for view, want := range map[Orientation]image.Image{0: usual, AsStored: stored, o: shown} {
				m := Image{Path: path, View: view}
				colour, _ := difference(t, testkit.Must(m.Decode()), want)
				grey, _ := difference(t, testkit.Must(m.Gray()), Gray(want))
				if colour > 2 || grey > 2 || info.Size(view) != want.Bounds().Size() {
					t.Errorf("%s with tag %d in view %d: size %v, differs by %.1f and %.1f", name, o, view, info.Size(view), colour, grey)
				}
			}
		}
	}
}

func TestBoxesMoveWithTheirPixels(t *testing.T) {
	img := image.NewGray(image.Rect(0, 0, 300, 7))
	img.Pix[2*img.Stride+200] = 255
	dot, size := image.Rect(200, 2, 201, 3), img.Rect.Size()
	for o := Orientation(0); o <= TurnedLeft; o++ {
		turned, moved := o.ApplyGray(img), o.Rect(dot, size)
		if turned.GrayAt(moved.Min.X, moved.Min.Y).Y != 255 || o.Inverse().Rect(moved, o.Size(size)) != dot {
			t.Errorf("orientation %d takes the dot to %v", o, moved)
		}
		for next := AsStored; next <= TurnedLeft; next++ {
			if !bytes.Equal(next.ApplyGray(turned).Pix, o.Then(next).ApplyGray(img).Pix) {
				t.Errorf("%d and then %d is not %d", o, next, o.Then(next))
			}
		}
		if turn := Clockwise(o.Degrees()); o != 0 && turn != o && Mirrored.Then(turn) != o {
			t.Errorf("orientation %d turns by %d degrees", o, o.Degrees())
		}
	}
	if Clockwise(-90) != TurnedLeft || Clockwise(450) != TurnedRight {
		t.Error("degrees are not taken round the circle")
	}
}

func TestThumbnailIsNoPageWhereverItStands(t *testing.T) {
	dir := workshop(t)
	run(t, dir, "convert in.png -resize 20% small.tif; tiffset -s 254 1 small.tif; convert in.png page.tif; "+
		"tiffcp small.tif page.tif first.tif; tiffcp page.tif small.tif last.tif; tiffcp small.tif small.tif none.tif")
	for _, name := range []string{"first.tif", "last.tif"} {
		infos := testkit.Must(Stat(filepath.Join(dir, name)))
		scan := testkit.Must(ReadScan(filepath.Join(dir, name), 0))
		if len(infos) != 1 || infos[0].Plain || scan.Width != 131 {
			t.Errorf("%s has the pages %v, and the first is %d wide", name, infos, scan.Width)
		}
	}
	if _, err := Stat(dir + "/none.tif"); err == nil || !strings.Contains(err.Error(), "only thumbnails") {
		t.Errorf("a file of thumbnails: %v", err)
	}
}

func TestImagesAreReadInsideAZip(t *testing.T) {
	dir := workshop(t)
	run(t, dir, "convert in.png in.ppm; opj_compress -n 3 -i in.ppm -o in.jp2")
	for _, method := range []uint16{zip.Store, zip.Deflate} {
		var packed bytes.Buffer
		w := zip.NewWriter(&packed)
		for _, name := range []string{"b/in.png", `b\bw.tif`, "./b/in.jp2", "__MACOSX/._/in.png", "../in.png"} {
			member := testkit.Must(w.CreateHeader(&zip.FileHeader{Name: name, Method: method}))
			testkit.Must(member.Write(contents(t, filepath.Join(dir, name[len(name)-6:]))))
		}
		testkit.Check(t, w.Close())
		archive := write(t, dir, "book.ZIP", packed.Bytes())
		paths := testkit.Must(ZipImages(archive))
		if len(paths) != 3 {
			t.Fatalf("the archive holds %v", paths)
		}
		for _, path := range paths {
			_, most := difference(t, testkit.Must(Decode(path, 0)), testkit.Must(Decode(filepath.Join(dir, filepath.Base(path)), 0)))
			if most != 0 || testkit.Must(Stat(path))[0].Plain {
				t.Errorf("%s differs by %d, or is called plain", path, most)
			}
		}
		if _, err := Stat(archive + "/b/gone.png"); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("a missing member: %v", err)
		}
		write(t, dir, "book.ZIP", packed.Bytes()[:packed.Len()/2])
		if _, err := Stat(paths[0]); err == nil || !strings.Contains(err.Error(), "book.ZIP/b/bw.tif: the zip archive is damaged") {
			t.Errorf("a cut-off archive: %v", err)
		}
	}
}
