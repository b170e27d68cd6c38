package raster

import (
	"bytes"
	"image"
	"image/jpeg"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"catchword/assets/corpus"
)

// corpusImages gives every step-th image of the corpus with the given ending.
func corpusImages(t testing.TB, ending string, step int) []string {
	entries, err := corpus.Pages(corpus.Shared(t))
	if err != nil {
		t.Fatal(err)
	}
	var paths []string
	n := 0
	for _, e := range entries {
		if strings.HasSuffix(e.Image, ending) {
			if n%step == 0 {
				paths = append(paths, e.Image)
			}
			n++
		}
	}
	return paths
}

func sampling() int {
	if testing.Short() {
		return 150
	}
	return 20
}

func TestLuminanceIsTheStandardDecoders(t *testing.T) {
	for _, path := range corpusImages(t, ".jpg", sampling()) {
		data := contents(t, path)
		h, err := readJPEGHeader(inMemory(data))
		if err != nil {
			t.Fatal(err)
		}
		plain, err := jpeg.Decode(bytes.NewReader(data))
		if err != nil {
			t.Fatal(err)
		}
		got, _ := h.decodeRows(inMemory(data), inGrey, 1).(*image.Gray)
		want := Gray(plain)
		if got == nil || got.Rect != want.Rect {
			t.Fatalf("%s is not read by the fast path", path)
		}
		for y := range h.Height {
			for x := range h.Width {
				if a, b := got.GrayAt(x, y).Y, want.GrayAt(x, y).Y; max(a, b)-min(a, b) > 1 {
					t.Fatalf("%s: pixel %d,%d is %d, want %d", path, x, y, a, b)
				}
			}
		}
	}
}

func TestGroup4RunsAreLibtiffsPixels(t *testing.T) {
	dir := t.TempDir()
	for _, path := range corpusImages(t, ".tif", sampling()) {
		write(t, dir, "in.tif", contents(t, path))
		run(t, dir, "tiffcp -c none in.tif plain.tif")
		got, err := ReadScan(path, 0)
		if err != nil {
			t.Fatal(err)
		}
		want, err := ReadScan(filepath.Join(dir, "plain.tif"), 0)
		if err != nil {
			t.Fatal(err)
		}
		sameRuns(t, got, want)
	}
}

func TestImagesOfThePairs(t *testing.T) {
	pairs := filepath.Join(corpus.Shared(t), "formats", "pairs")
	for _, c := range []struct {
		pattern               string
		frames, width, height int
		dpi                   float64 // 0 for unknown
		bilevel               bool
	}{
		{"01-*/*.tiff", 1, 1261, 1744, 0, true},
		{"02-*/*/*.jp2", 1, 1457, 2084, 0, false},
		{"03-*/*.tif", 3, 1156, 1782, 300, true},
		{"04-*/*.tif", 1, 1156, 1782, 300, true},
		{"05-*/*.tif", 1, 1156, 1782, 300, true},
		{"06-*/*.tif", 1, 3200, 3000, 300, false},
		{"07-*/*/*17.tif", 1, 1457, 2083, 300, false},
		{"07-*/*/*20.tif", 1, 1457, 2084, 300, false},
		{"08-*/1289.jp2", 1, 2276, 3609, 0, false},
		{"08-*/1292.jp2", 1, 4588, 7158, 0, false},
	} {
		t.Run(c.pattern, func(t *testing.T) {
			paths, _ := filepath.Glob(filepath.Join(pairs, c.pattern))
			if len(paths) != 1 {
				t.Fatalf("found %v", paths)
			}
			infos, err := Stat(paths[0])
			if err != nil || len(infos) != c.frames {
				t.Fatalf("Stat = %v, %v", infos, err)
			}
			if i := infos[0]; i.Width != c.width || i.Height != c.height || i.DPI != c.dpi && (c.dpi != 0 || !math.IsNaN(i.DPI)) {
				t.Errorf("Stat = %v", i)
			}
			if strings.HasSuffix(c.pattern, ".jp2") {
				if testing.Short() {
					t.Skip("decoding JPEG 2000 is slow")
				}
			}
			for frame := range infos {
				s, err := ReadScan(paths[0], frame)
				if err != nil {
					t.Fatal(err)
				}
				ink := float64(s.Ink(s.Bounds())) / float64(s.Width*s.Height)
				if s.Width != infos[frame].Width || s.Bilevel != c.bilevel || ink > 0.45 || len(s.Components()) < 200 {
					t.Errorf("frame %d: %v, bilevel %v, %.2f ink in %d components", frame, s.Bounds(), s.Bilevel, ink, len(s.Components()))
				}
			}
		})
	}
}

// BenchmarkReadScan gives the time for a page of the corpus, with its
// components.
func BenchmarkReadScan(b *testing.B) {
	for _, ending := range []string{"jpg", "tif"} {
		b.Run(ending, func(b *testing.B) {
			paths := corpusImages(b, "."+ending, 6)
			for b.Loop() {
				for _, path := range paths {
					s, err := ReadScan(path, 0)
					if err != nil {
						b.Fatal(err)
					}
					s.Components()
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*len(paths)), "ms/page")
		})
	}
}
