package raster

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/png"
	"iter"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/internal/testkit"
)

func need(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			if os.Getenv("CI") != "" {
				t.Fatalf("%s is not installed", program)
			}
			t.Skipf("%s is not installed", program)
		}
	}
}

// run runs commands that are parted by "; " in dir.
func run(t testing.TB, dir, commands string) {
	t.Helper()
	for command := range strings.SplitSeq(commands, "; ") {
		words := strings.Fields(command)
		need(t, words[0])
		cmd := exec.Command(words[0], words[1:]...)
		cmd.Dir = dir
		if said, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", command, err, said)
		}
	}
}

func write(t testing.TB, dir, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func contents(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// workshop makes a folder with in.png, a coloured picture of odd size with no
// symmetry, and bw.tif, the same in black and white. ImageMagick cannot write
// restart markers, so restart.jpg is from jpegtran -restart 5B.
func workshop(t testing.TB) string {
	img := image.NewRGBA(image.Rect(0, 0, 131, 77))
	for y := range 77 {
		for x := range 131 {
			img.Set(x, y, color.RGBA{byte(250 - x/2), byte(240 - y), byte(150 + x/2), 255})
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		x, y, w, h := random.IntN(140)-5, random.IntN(80)-3, 1+random.IntN(12), 1+random.IntN(9)
		for i := range w * h {
			img.Set(x+i%w+i/w/2, y+i/w, color.RGBA{60, 40, 20, 255})
		}
	}
	var data bytes.Buffer
	if err := png.Encode(&data, img); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	write(t, dir, "in.png", data.Bytes())
	write(t, dir, "restart.jpg", contents(t, filepath.Join("testdata", "restart.jpg")))
	run(t, dir, "convert in.png -threshold 50% -depth 1 -compress none bw.tif")
	return dir
}

// reference is a file as ImageMagick reads it.
func reference(t testing.TB, path string) image.Image {
	t.Helper()
	need(t, "convert")
	args := []string{path, "-colorspace", "sRGB", "-background", "white", "-alpha", "remove", "-depth", "16", "-quality", "10", "PNG48:-"}
	data, err := exec.Command("convert", args...).Output()
	if err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

// difference is the mean and the greatest difference of a channel.
func difference(t testing.TB, a, b image.Image) (mean float64, most int) {
	t.Helper()
	if a.Bounds() != b.Bounds() {
		t.Fatalf("bounds are %v, want %v", a.Bounds(), b.Bounds())
	}
	size := a.Bounds().Size()
	for i := range size.X * size.Y {
		r, g, bl, alpha := a.At(i%size.X, i/size.X).RGBA()
		r2, g2, bl2, alpha2 := b.At(i%size.X, i/size.X).RGBA()
		for _, pair := range [][2]uint32{{r, r2}, {g, g2}, {bl, bl2}, {alpha, alpha2}} {
			d := int(max(pair[0]>>8, pair[1]>>8) - min(pair[0]>>8, pair[1]>>8))
			mean, most = mean+float64(d), max(most, d)
		}
	}
	return mean / float64(3*size.X*size.Y), most
}

const (
	translucent = "convert in.png -alpha set -channel A -fx i/w +channel "
	plainTIFF   = "convert in.png -compress none rgb.tif; "
)

type fileKind struct {
	name, commands string
	tolerance      float64
}

// someKinds yields all the kinds, or in a short test every nth, since each
// takes several runs of ImageMagick.
func someKinds(n int) iter.Seq[fileKind] {
	return func(yield func(fileKind) bool) {
		for i, kind := range kinds {
			if (i%n == 0 || !testing.Short()) && !yield(kind) {
				return
			}
		}
	}
}

// The kinds of file that are read. Each is written to "out", with no ending,
// and may differ from ImageMagick's reading by the given mean; 0 is exactly.
var kinds = []fileKind{
	{"JPEG 4:2:0", "convert in.png -sampling-factor 2x2 JPEG:out", 2},
	{"JPEG 4:2:2", "convert in.png -sampling-factor 2x1 JPEG:out", 2},
	{"JPEG 4:4:4", "convert in.png -sampling-factor 1x1 -quality 100 JPEG:out", 0.5},
	{"JPEG with restart markers", "cp restart.jpg out", 0.5},
	{"JPEG grey", "convert in.png -colorspace gray JPEG:out", 0.2},
	{"JPEG progressive", "convert in.png -interlace plane JPEG:out", 0.5},
	{"JPEG CMYK", "convert in.png -colorspace CMYK JPEG:out", 1},
	{"PNG", "convert in.png PNG24:out", 0},
	{"PNG 16-bit", "convert in.png -blur 0x1 PNG48:out", 0},
	{"PNG 16-bit grey", "convert in.png -colorspace gray -define png:bit-depth=16 PNG:out", 0},
	{"PNG palette", "convert in.png PNG8:out", 0},
	{"PNG palette with a clear colour", "convert in.png -transparent rgb(60,40,20) PNG8:out", 0},
	{"PNG alpha", translucent + "PNG32:out", 1},
	{"PNG bilevel, interlaced", "convert bw.tif -interlace plane PNG:out", 0},
	{"TIFF bilevel", "tiffcp -r 7 bw.tif out", 0},
	{"TIFF Group 4", "tiffcp -c g4 -r 10 bw.tif out", 0},
	{"TIFF Group 4, other photometric", "tiffcp -c g4 bw.tif out; tiffset -s 262 0 out", 0},
	{"TIFF Group 4, low bit first", "tiffcp -c g4 -f lsb2msb bw.tif out", 0},
	{"TIFF Group 4 tiles", "tiffcp -c g4 -t -w 48 -l 32 bw.tif out", 0},
	{"TIFF Group 4, long runs", "convert bw.tif -sample 7000x9! -compress group4 TIFF:out", 0},
	{"TIFF Group 3", "tiffcp -c g3:1d bw.tif out", 0},
	{"TIFF Group 3, 2D with fill", "tiffcp -c g3:2d:fill -r 20 bw.tif out", 0},
	{"TIFF bilevel LZW, low bit first", "tiffcp -c lzw -f lsb2msb bw.tif out", 0},
	{"TIFF bilevel PackBits", "tiffcp -c packbits bw.tif out", 0},
	{"TIFF 4-bit grey", "convert in.png -colorspace gray -depth 4 TIFF:out", 0},
	{"TIFF 12-bit grey", "convert in.png -colorspace gray -depth 12 TIFF:out", 0.5},
	{"TIFF grey, white is zero", "convert in.png -colorspace gray -depth 8 TIFF:out; tiffset -s 262 0 out", 0},
	{"TIFF 16-bit grey, predictor", "convert in.png -colorspace gray -depth 16 a.tif; tiffcp -c zip:2 a.tif out", 0},
	{"TIFF 16-bit RGB, big-endian", "convert in.png -blur 0x1 -depth 16 a.tif; tiffcp -B -c lzw:2 a.tif out", 0},
	{"TIFF LZW, predictor", plainTIFF + "tiffcp -c lzw:2 rgb.tif out", 0.1}, // its luminance is weighed in 256ths
	{"TIFF Deflate tiles", plainTIFF + "tiffcp -c zip -t -w 32 -l 48 rgb.tif out", 0},
	{"TIFF PackBits planes", plainTIFF + "tiffcp -c packbits -p separate -r 9 rgb.tif out", 0},
	{"BigTIFF", plainTIFF + "tiffcp -8 -r 5 rgb.tif out", 0},
	{"BigTIFF big-endian", "tiffcp -8 -B -c g4 bw.tif out", 0},
	{"TIFF palette", "convert in.png -colors 100 -type palette TIFF:out", 0},
	{"TIFF 2-colour palette", "convert in.png -colors 2 -type palette TIFF:out", 0},
	{"TIFF alpha", translucent + "TIFF:out", 1},
	{"TIFF premultiplied alpha", translucent + "-define tiff:alpha=associated TIFF:out", 1},
	{"TIFF CMYK", "convert in.png -colorspace CMYK TIFF:out", 1},
	{"TIFF JPEG YCbCr strips", plainTIFF + "tiffcp -c jpeg:90 -r 16 rgb.tif out", 2},
	{"TIFF JPEG RGB tiles", plainTIFF + "tiffcp -c jpeg:r:90 -t -w 64 -l 32 rgb.tif out", 0.5},
	{"TIFF JPEG grey", "convert in.png -colorspace gray -depth 8 -compress jpeg TIFF:out", 0.5},
	{"TIFF JPEG CMYK", "convert in.png -colorspace CMYK -compress jpeg TIFF:out", 1},
	{"JPEG 2000", "convert in.png a.ppm; opj_compress -n 3 -i a.ppm -o a.jp2; convert a.ppm ref.png; mv a.jp2 out", 0},
	{"JPEG 2000 16-bit codestream", "convert in.png -colorspace gray -depth 16 a.pgm; opj_compress -n 3 -i a.pgm -o a.j2k; convert " +
		"a.pgm ref.png; mv a.j2k out", 0},
	{
		"JPEG 2000 alpha", translucent +
			"-depth 8 -compress none a.tif; opj_compress -n 3 -i a.tif -o a.jp2; convert a.tif ref.png; mv a.jp2 out", 1,
	},
	{"PBM", "convert bw.tif PBM:out", 0},
	{"PGM", "convert in.png -set comment hello -colorspace gray PGM:out", 0},
	{"PAM", translucent + "-depth 8 PAM:out", 1},
}

func TestKindsReadAsImageMagickReadsThem(t *testing.T) {
	dir := workshop(t)
	path, twin := filepath.Join(dir, "out"), filepath.Join(dir, "ref.png")
	for kind := range someKinds(3) {
		t.Run(kind.name, func(t *testing.T) {
			run(t, dir, kind.commands)
			source := path
			if strings.Contains(kind.commands, "ref.png") {
				source = twin
			}
			want := reference(t, source)
			data := inMemory(contents(t, path))
			if h, err := readJPEGHeader(data); err == nil && h.interval > 0 && h.decodeRows(data, inGrey, 1) == nil {
				t.Error("the fast path does not read restart markers")
			}
			img, err := Decode(path, 0)
			if err != nil {
				t.Fatal(err)
			}
			if mean, most := difference(t, img, want); mean > kind.tolerance {
				t.Errorf("colours differ by %.2f, and at most %d", mean, most)
			}
			checkShrinking(t, data)
			luma, err := DecodeGray(path, 0)
			if err != nil {
				t.Fatal(err)
			}
			if mean, most := difference(t, luma, Gray(want)); mean > min(kind.tolerance, 1) {
				t.Errorf("luminance differs by %.2f, and at most %d", mean, most)
			}
			s, err := ReadScan(path, 0)
			if err != nil {
				t.Fatal(err)
			}
			sameRuns(t, s, NewScan(luma))
			if infos, err := Stat(path); err != nil || len(infos) != 1 || infos[0].Width != s.Width || infos[0].Height != s.Height {
				t.Errorf("Stat = %v, %v for %v", infos, err, s.Bounds())
			}

			whole := contents(t, path)
			for _, n := range []int{14, len(whole) / 2, len(whole) * 3 / 4} {
				short := write(t, dir, "short", whole[:n])
				if _, err := ReadScan(short, 0); !errors.Is(err, errCutOff) && !strings.Contains(kind.name, "codestream") || err == nil {
					t.Errorf("the first %d of %d bytes: %v", n, len(whole), err)
				}
			}
		})
	}
}

func TestOrientationIsApplied(t *testing.T) {
	dir := workshop(t)
	for _, orientation := range "2345678" {
		for _, source := range []string{"bw.tif", "in.png"} {
			run(t, dir, "convert "+source+" a.tif; tiffset -s 274 "+string(orientation)+" a.tif; convert a.tif -auto-orient +repage a.png")
			img, err := Decode(filepath.Join(dir, "a.tif"), 0)
			if err != nil {
				t.Fatal(err)
			}
			if mean, _ := difference(t, img, reference(t, filepath.Join(dir, "a.png"))); mean > 0 {
				t.Errorf("orientation %c of %s differs by %.1f", orientation, source, mean)
			}
			if infos, err := Stat(filepath.Join(dir, "a.tif")); err != nil || infos[0].Width != img.Bounds().Dx() {
				t.Errorf("orientation %c: Stat = %v, %v", orientation, infos, err)
			}
		}
	}
}

func TestResolution(t *testing.T) {
	dir := workshop(t)
	for _, format := range []string{"JPEG", "PNG", "TIFF"} {
		for options, want := range map[string]float64{
			"-units PixelsPerInch -density 300":       300,
			"-units PixelsPerCentimeter -density 100": 254,
			"-units PixelsPerInch -density 1":         math.NaN(),
		} {
			run(t, dir, "convert in.png "+options+" "+format+":out")
			s, err := ReadScan(filepath.Join(dir, "out"), 0)
			if err != nil {
				t.Fatal(err)
			}
			if s.DPI != want && (!math.IsNaN(want) || !math.IsNaN(s.DPI)) {
				t.Errorf("%s %s: %v dpi", format, options, s.DPI)
			}
		}
	}
}

func TestPagesOfATIFF(t *testing.T) {
	dir := workshop(t)
	run(t, dir, "convert in.png -resize 10x10! small.tif; convert in.png -resize 50x40! last.tif; "+
		"tiffcp bw.tif small.tif last.tif book.tif; tiffset -d 1 -s 254 1 book.tif; tiffcp bw.tif last.tif two.tif")
	path := filepath.Join(dir, "book.tif")
	if infos, err := Stat(path); err != nil || len(infos) != 2 || infos[0].Width != 131 || infos[1].Width != 50 {
		t.Fatalf("with a thumbnail between two pages: %v, %v", infos, err)
	}
	if s, err := ReadScan(path, 1); err != nil || s.Width != 50 {
		t.Errorf("second page: %v", err)
	}
	for _, frame := range []int{-1, 2} {
		if _, err := Decode(path, frame); err == nil || !strings.Contains(err.Error(), "no page") {
			t.Errorf("frame %d: %v", frame, err)
		}
	}

	whole := contents(t, filepath.Join(dir, "two.tif"))
	path = write(t, dir, "short.tif", whole[:len(whole)/2])
	if infos, err := Stat(path); err != nil || len(infos) != 2 {
		t.Errorf("cut off in its second page: %v, %v", infos, err)
	}
	if _, err := ReadScan(path, 0); err != nil {
		t.Errorf("the page before the cut: %v", err)
	}
	if _, err := ReadScan(path, 1); !errors.Is(err, errCutOff) {
		t.Errorf("the page after the cut: %v", err)
	}
}

func withoutOpenJPEG(t *testing.T) {
	usual := findOpenJPEG
	t.Cleanup(func() { findOpenJPEG = usual })
	findOpenJPEG = func() error { return os.ErrNotExist }
}

func TestJPEG2000WithoutOpenJPEG(t *testing.T) {
	dir := workshop(t)
	path := filepath.Join(dir, "out")
	for _, kind := range kinds {
		if !strings.HasPrefix(kind.name, "JPEG 2000") {
			continue
		}
		t.Run(kind.name, func(t *testing.T) {
			run(t, dir, kind.commands)
			half := testkit.Must(Image{Path: path}.ScanWithin(131 * 77 * 2 / 3))
			withoutOpenJPEG(t)
			tolerance := 1.0
			if strings.Contains(kind.name, "alpha") {
				tolerance = 15 // PDFium draws what is half transparent too pale; if it were opaque it would differ by 42
			}
			if mean, most := difference(t, testkit.Must(Decode(path, 0)), reference(t, filepath.Join(dir, "ref.png"))); mean > tolerance {
				t.Errorf("colours differ by %.2f, and at most %d", mean, most)
			}
			if got := testkit.Must(Image{Path: path}.ScanWithin(131 * 77 * 2 / 3)); got.Bounds() != half.Bounds() || got.Reduction != 2 {
				t.Errorf("a lower level is %v, want %v", got.Bounds(), half.Bounds())
			}
			whole := contents(t, path)
			for _, n := range []int{100, len(whole) / 2} {
				if _, err := Decode(write(t, dir, "short", whole[:n]), 0); err == nil || !strings.Contains(err.Error(), "short") {
					t.Errorf("the first %d of %d bytes: %v", n, len(whole), err)
				}
			}
		})
	}
}

// withProfile puts an ICC profile for grey, with a gamma of 2.2, into a JP2 file's colour box.
func withProfile(file []byte) []byte {
	profile := make([]byte, 128)
	copy(profile, "\x00\x00\x00\xc0    \x02\x10\x00\x00mntrGRAYXYZ ")
	copy(profile[36:], "acsp")
	const white = "\x00\x00\xf6\xd6\x00\x01\x00\x00\x00\x00\xd3\x2d"
	copy(profile[68:], white)
	profile = append(profile, "\x00\x00\x00\x02wtpt\x00\x00\x00\x9c\x00\x00\x00\x14kTRC\x00\x00\x00\xb0\x00\x00\x00\x0e"+
		"XYZ \x00\x00\x00\x00"+white+"curv\x00\x00\x00\x00\x00\x00\x00\x01\x02\x33\x00\x00"...)
	for _, box := range []string{"jp2h", "colr"} {
		length := file[bytes.Index(file, []byte(box))-4:]
		binary.BigEndian.PutUint32(length, binary.BigEndian.Uint32(length)+uint32(len(profile))-4)
	}
	body := bytes.Index(file, []byte("colr")) + 4
	file[body] = iccMethod
	return slices.Replace(file, body+3, body+7, profile...)
}

func TestDeepGreyJPEG2000WithAProfileIsWhole(t *testing.T) {
	dir := workshop(t)
	run(t, dir, "convert in.png -colorspace gray -depth 16 a.pgm; opj_compress -n 3 -i a.pgm -o a.jp2")
	path := write(t, dir, "b.jp2", withProfile(contents(t, filepath.Join(dir, "a.jp2"))))
	want := testkit.Must(Decode(filepath.Join(dir, "a.pgm"), 0))
	for _, decoder := range []string{"OpenJPEG", "PDFium"} {
		if mean, most := difference(t, testkit.Must(Decode(path, 0)), want); most > 1 {
			t.Errorf("%s: the levels differ by %.2f, and at most %d", decoder, mean, most)
		}
		withoutOpenJPEG(t)
	}
}

func TestJPEG2000LeavesNoScratchFile(t *testing.T) {
	dir, scratch := workshop(t), t.TempDir()
	run(t, dir, "opj_compress -n 3 -i in.png -o a.j2k")
	whole := contents(t, filepath.Join(dir, "a.j2k"))
	write(t, dir, "-h", whole)
	write(t, dir, "broken.j2k", whole[:100])
	t.Setenv("TMPDIR", scratch)
	t.Chdir(dir)
	if _, err := Decode("-h", 0); err != nil {
		t.Errorf("a file named like an option: %v", err)
	}
	if _, err := Decode("broken.j2k", 0); err == nil || !strings.Contains(err.Error(), "OpenJPEG could not") {
		t.Errorf("a broken file: %v", err)
	}
	if left, err := os.ReadDir(scratch); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}
