package raster

import (
	"bytes"
	"fmt"
	"image"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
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

func TestAMasterIsMeasuredAtALowerLevelInTheSamePlaces(t *testing.T) {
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
	scan := testkit.Must(m.QuickScan(100))
	if scan.Bounds() != image.Rect(0, 0, width, height) || scan.Ink(mark.Inset(-4)) != scan.Ink(scan.Bounds()) || scan.Ink(mark) < 14_000 {
		t.Errorf("the scan is %v, with %d of its %d black pixels in the mark", scan.Bounds(), scan.Ink(mark), scan.Ink(scan.Bounds()))
	}
	if scan.Grey.Sharpness > 0.5 {
		t.Errorf("the edges have a sharpness of %.2f, so the whole image was decoded", scan.Grey.Sharpness)
	}
	if got := testkit.Must(m.Preview(1_000_000)).Bounds().Size(); got != image.Pt(751, 1001) {
		t.Errorf("the preview is %v", got)
	}
}
