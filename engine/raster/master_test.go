package raster

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"golang.org/x/image/tiff/lzw"

	"catchword/internal/testkit"
)

// The fast LZW decoder is held against x/image's on what libtiff writes, and on that with bytes changed.
func TestBothLZWDecodersAgree(t *testing.T) {
	testkit.Need(t, "ppm2tiff")
	r := rand.New(rand.NewPCG(1, 2))
	for _, levels := range []int{1, 3, 256} {
		pixels := make([]byte, 400*300)
		for i := range pixels {
			pixels[i] = byte(r.IntN(levels))
		}
		path := filepath.Join(t.TempDir(), "a.tif")
		cmd := exec.Command("ppm2tiff", "-c", "lzw", "-r", "300", path)
		cmd.Stdin = bytes.NewReader(append([]byte("P5 400 300 255\n"), pixels...))
		testkit.Check(t, cmd.Run())
		coded := testkit.Must(os.ReadFile(path))[8:] // libtiff puts the first strip after the header
		buffer := make([]byte, len(pixels)+lzwMargin)
		if !bytes.Equal(expandLZW(buffer, coded), pixels) {
			t.Fatalf("with %d levels, the pixels differ", levels)
		}
		for range 30 {
			coded[r.IntN(len(coded))] = byte(r.Uint32())
			got := expandLZW(buffer, coded)
			want, _ := io.ReadAll(io.LimitReader(lzw.NewReader(bytes.NewReader(coded), lzw.MSB, 8), int64(len(pixels))))
			if got != nil && !bytes.Equal(got, want) {
				t.Fatalf("with %d levels, damaged data gives other pixels", levels)
			}
		}
	}
}

func TestAMasterIsMeasuredAtALowerLevel(t *testing.T) {
	testkit.Need(t, "opj_compress")
	if testing.Short() {
		t.Skip("slow")
	}
	const width, height = 3001, 4003
	mark := image.Rect(2000, 3000, 2400, 3040)
	pixels := bytes.Repeat([]byte{230, 220, 200}, width*height)
	for y := mark.Min.Y; y < mark.Max.Y; y++ {
		copy(pixels[3*(y*width+mark.Min.X):], bytes.Repeat([]byte{30}, 3*mark.Dx()))
	}
	path := filepath.Join(t.TempDir(), "a")
	testkit.Check(t, os.WriteFile(path+".ppm", append(fmt.Appendf(nil, "P6\n%d %d\n255\n", width, height), pixels...), 0o600))
	testkit.Check(t, exec.Command("opj_compress", "-i", path+".ppm", "-o", path+".jp2", "-I").Run())
	m := Image{Path: path + ".jp2"}
	if quarter := testkit.Must(m.QuickScan(100)); quarter.Reduction != 2 || quarter.Ink(image.Rect(1000, 1500, 1200, 1520)) < 3500 {
		t.Errorf("with large print, the scan is %v", quarter.Bounds())
	}
	scan := testkit.Must(m.QuickScan(50))
	if scan.Bounds() != image.Rect(0, 0, width, height) || scan.Ink(mark.Inset(-4)) != scan.Ink(scan.Bounds()) || scan.Ink(mark) < 14_000 {
		t.Errorf("the scan is %v, with %d of its %d black pixels in the mark", scan.Bounds(), scan.Ink(mark), scan.Ink(scan.Bounds()))
	}
	if scan.Grey.Sharpness > 0.7 {
		t.Errorf("the edges have a sharpness of %.2f, so the whole image was decoded", scan.Grey.Sharpness)
	}
	if got := testkit.Must(m.Preview(1_000_000)).Bounds().Size(); got != image.Pt(751, 1001) {
		t.Errorf("the preview is %v", got)
	}
}

// checkShrinking holds a file's smaller decoding against the means of the squares of its whole one.
func checkShrinking(t *testing.T, data imageData) {
	t.Helper()
	f := testkit.Must(readHeader(data, 0))[0]
	if f.hasLevels {
		return // a level is not made of means
	}
	const factor = 3
	for _, tone := range []tone{inGrey, inColour} {
		whole, got := testkit.Must(f.decode(tone)).image(), testkit.Must(f.decodeSmaller(tone, factor)).image()
		if tone == inGrey {
			whole, got = Gray(whole), Gray(got)
		}
		want := image.NewRGBA(image.Rectangle{Max: shrunk(whole.Bounds().Size(), factor)})
		for i := range want.Rect.Dx() * want.Rect.Dy() {
			x, y := i%want.Rect.Dx(), i/want.Rect.Dx()
			want.Set(x, y, meanColour(whole, image.Rect(x*factor, y*factor, (x+1)*factor, (y+1)*factor).Intersect(whole.Bounds())))
		}
		if mean, most := difference(t, got, want); mean > 1 {
			t.Errorf("shrunk, in colour %v, it differs by %.2f, and at most %d", tone, mean, most)
		}
	}
}

func meanColour(img image.Image, square image.Rectangle) color.Color {
	var red, green, blue uint32
	n := square.Dx() * square.Dy()
	for i := range n {
		r, g, b, _ := img.At(square.Min.X+i%square.Dx(), square.Min.Y+i/square.Dx()).RGBA()
		red, green, blue = red+r, green+g, blue+b
	}
	return color.RGBA64{uint16(red / uint32(n)), uint16(green / uint32(n)), uint16(blue / uint32(n)), 0xffff}
}

func TestAPreviewDoesNotHoldTheWholeImage(t *testing.T) {
	testkit.Need(t, "ppm2tiff", "tiffcp")
	if testing.Short() {
		t.Skip("slow")
	}
	const side = 6000 // in one strip, this is more than largestExpanded
	dir := t.TempDir()
	write(t, dir, "a.ppm", append(fmt.Appendf(nil, "P6\n%d %d\n255\n", side, side), bytes.Repeat([]byte{230, 120, 40}, side*side)...))
	run(t, dir, "ppm2tiff -c lzw:2 -r 64 a.ppm strips.tif; tiffcp -m 0 -c none -r 6000 strips.tif plain.tif; tiffcp -t strips.tif tiles.tif")
	var coded bytes.Buffer
	testkit.Check(t, jpeg.Encode(&coded, testkit.Must(Decode(filepath.Join(dir, "a.ppm"), 0)), nil))
	write(t, dir, "a.jpg", coded.Bytes())
	for _, name := range []string{"a.ppm", "strips.tif", "plain.tif", "tiles.tif", "a.jpg"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		img := testkit.Must(Image{Path: filepath.Join(dir, name)}.Preview(side * side / 25))
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; taken > side*side/2 {
			t.Errorf("%s took %d MB", name, taken>>20)
		}
		if red, _, _, _ := img.At(1199, 1199).RGBA(); img.Bounds().Dx() != 1200 || red>>8 < 228 || red>>8 > 232 {
			t.Errorf("%s gives %v, with %v in the corner", name, img.Bounds(), img.At(1199, 1199))
		}
	}
}

func TestJPEG2000InBandsIsAsWhole(t *testing.T) {
	testkit.Need(t, "opj_compress")
	if testing.Short() {
		t.Skip("slow")
	}
	const width, height = 2601, 2603 // just over mostSamples
	pixels := make([]byte, 3*width*height)
	for i := range pixels {
		pixels[i] = byte(i/(3*width)/7 + i%3*50)
	}
	dir := t.TempDir()
	whole := write(t, dir, "a.ppm", append(fmt.Appendf(nil, "P6\n%d %d\n255\n", width, height), pixels...))
	run(t, dir, "opj_compress -i a.ppm -o a.jp2")
	got, want := testkit.Must(Decode(filepath.Join(dir, "a.jp2"), 0)), testkit.Must(Decode(whole, 0))
	if !bytes.Equal(asRGBA(got).Pix, asRGBA(want).Pix) {
		t.Error("the pixels differ")
	}
}

func TestScanWithinKeepsABilevelImageBilevel(t *testing.T) {
	dir := workshop(t)
	for name, bilevel := range map[string]bool{"bw.tif": true, "in.png": false} {
		scan := testkit.Must(Image{Path: filepath.Join(dir, name), View: TurnedRight}.ScanWithin(2000))
		if scan.Bilevel != bilevel || scan.Reduction != 3 || scan.Width != 26 || scan.Height != 44 || scan.Ink(scan.Bounds()) == 0 {
			t.Errorf("%s: bilevel %v, reduced by %d to %v", name, scan.Bilevel, scan.Reduction, scan.Bounds())
		}
	}
}
