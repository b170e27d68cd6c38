package folder

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	"strings"
	"testing"

	"catchword/engine/raster"
	"catchword/internal/testkit"
)

// wordPlace is where hocr has its word, on a page of pageSize.
var wordPlace, pageSize = image.Rect(10, 20, 30, 40), image.Pt(100, 200)

// photo is a JPEG with an Exif tag, whose stored pixels in the given view are
// the page of hocr: white, with a black word.
func photo(tag, view raster.Orientation) string {
	img := image.NewGray(image.Rectangle{Max: pageSize})
	draw.Draw(img, img.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(img, wordPlace, image.Black, image.Point{}, draw.Src)
	var b bytes.Buffer
	if err := jpeg.Encode(&b, view.Inverse().ApplyGray(img), nil); err != nil {
		panic(err)
	}
	exif := "Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(rune(tag)) + strings.Repeat("\x00", 6)
	return "\xff\xd8\xff\xe1\x00" + string(rune(len(exif)+2)) + exif + b.String()[2:]
}

func expectWordOnInk(t *testing.T, s Sheet) {
	t.Helper()
	if s.Misfit != nil {
		t.Fatal(s.Misfit)
	}
	cut := testkit.Must(raster.ReadScan(testkit.Must(s.ImageFile(t.Context(), t.TempDir())), 0))
	for _, scan := range []*raster.Scan{testkit.Must(s.Scan()), cut} {
		if ink := scan.Ink(s.Page.Boxes[0].Rect); ink < 380 || scan.Bounds() != s.Page.Bounds() {
			t.Errorf("the word has %d of 400 black pixels, on a page of %v and a scan of %v", ink, s.Page.Bounds(), scan.Bounds())
		}
	}
	if got := testkit.Must(s.Picture()).Bounds(); got != s.Page.Bounds() {
		t.Errorf("the picture is %v", got)
	}
}

func TestTheViewThatTheOCRWasMadeOnIsTaken(t *testing.T) {
	for tag := raster.AsStored; tag <= raster.TurnedLeft; tag++ {
		for _, view := range []raster.Orientation{tag, raster.AsStored} {
			t.Run(fmt.Sprintf("tag %d, view %d", tag, view), func(t *testing.T) {
				s := sheets(t, open(t, collection(t, "1.hocr", "1.jpg="+photo(tag, view)), Options{}))[0]
				expectWordOnInk(t, s)
				if shown := s.Shown(); s.View != view || shown.View != tag || shown.HasOCR != (view == tag) {
					t.Errorf("the view is %d, and %d as shown", s.View, shown.View)
				}
			})
		}
	}
}

func TestAnImageWithoutOCRIsAsViewersShowIt(t *testing.T) {
	s := sheets(t, open(t, collection(t, "1.jpg="+photo(raster.TurnedRight, raster.TurnedRight)), Options{}))[0]
	if ink := testkit.Must(s.Scan()).Ink(wordPlace); s.Page.Bounds().Max != pageSize || ink < 380 {
		t.Errorf("the page is %v, with %d black pixels in the word's place", s.Page.Bounds(), ink)
	}
}

func TestATurnThatNoTagTellsIsFoundByTheInk(t *testing.T) {
	for _, view := range []raster.Orientation{raster.TurnedRight, raster.TurnedLeft} {
		expectWordOnInk(t, sheets(t, open(t, collection(t, "1.hocr", "1.jpg="+photo(raster.AsStored, view)), Options{}))[0])
	}
}

func TestOCRIsNeverStretched(t *testing.T) {
	for _, size := range []image.Point{{100, 150}, {110, 200}, {200, 100}, {400, 200}} {
		f := open(t, collection(t, "1.hocr", "1.png="+picture(size.X, size.Y)), Options{})
		s := sheets(t, f)[0]
		if _, err := s.Gray(); err == nil || s.Misfit == nil || s.Err != nil || s.Image != "" || s.Page.Boxes[0].Rect != wordPlace {
			t.Fatalf("on %v the sheet is %+v", size, s)
		}
		expectNote(t, f, "1.hocr", "(100 x 200)", fmt.Sprintf("(%d x %d)", size.X, size.Y))
		if got := testkit.Must(s.Shown().Gray()).Rect.Max; got != size {
			t.Errorf("the image alone is %v", got)
		}
	}
}

func TestAScaledCopyIsPreferredToAnImageOfOtherProportions(t *testing.T) {
	root := collection(t, "1.hocr", "1.tif="+picture(300, 300), "1.jpg="+picture(33, 67))
	expect(t, "pages", summary(root, sheets(t, open(t, root, Options{}))), "1|1.hocr|1.jpg")
}

func TestOCROfTheScanInsideATurnedPDF(t *testing.T) {
	word := strings.ReplaceAll(hocr(""), "10 20 30 40", "20 40 60 60")
	for _, rotate := range []string{"90", "180", "270"} {
		expectWordOnInk(t, sheets(t, open(t, collection(t, "1.hocr="+word, "1.pdf="+scannedPDF("/Bare true/Rotate "+rotate)), Options{}))[0])
	}
}
