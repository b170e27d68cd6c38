package quality_test

import (
	"bytes"
	"context"
	"image"
	"image/jpeg"
	"image/png"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/raster"
	"catchword/engine/tesseract"
	"catchword/engine/typeface"
	"catchword/internal/testkit"
)

func parse(hocr []byte) *page.Page {
	pages, _, err := format.Read(hocr, "page.hocr")
	return testkit.Must(pages, err)[0]
}

func samplePage(name string) *leaf {
	img := testkit.Must(jpeg.Decode(bytes.NewReader(testkit.Must(fs.ReadFile(assets.Sample(), name+".jpg")))))
	return newLeaf(name, raster.Gray(img), parse(testkit.Must(fs.ReadFile(assets.Sample(), name+".hocr"))))
}

// sound is a page of the sample book with nothing wrong.
var sound = sync.OnceValue(func() *leaf { return samplePage("0002") })

// input measures a page as the program does, but for the lexicon and the
// allographs. Either of img and ocr may be nil.
func input(img *image.Gray, ocr *page.Page) quality.Input {
	in := quality.Input{Page: ocr, HasOCR: ocr != nil, Allographs: page.Unknown()}
	var scan *raster.Scan
	if img != nil {
		scan = raster.NewScan(img)
		in.Print = quality.MeasurePrint(ocr, scan)
	}
	if ocr != nil {
		m := noise.Measure(ocr, noise.MeasureInk(ocr, scan))
		in.Verdicts, in.Columns = assets.Noise(noise.Full).Predict(m, nil).Verdicts, m.Columns()
	}
	return in
}

func assess(img *image.Gray, ocr *page.Page) quality.Assessment {
	return assets.Quality().Assess(input(img, ocr))
}

func findings(img *image.Gray, ocr *page.Page) quality.Assessment {
	return assets.Quality().Findings(input(img, ocr))
}

func places(a quality.Assessment, kind quality.ProblemKind) []image.Rectangle {
	for _, p := range a.Problems {
		if p.Kind == kind {
			return p.Where
		}
	}
	return nil
}

func kinds(a quality.Assessment) (all []quality.ProblemKind) {
	for _, p := range a.Problems {
		all = append(all, p.Kind)
	}
	return all
}

// within is the share of the area of the places that lies in r.
func within(places []image.Rectangle, r image.Rectangle) float64 {
	var in, all float64
	for _, p := range places {
		in, all = in+page.Area(p.Intersect(r)), all+page.Area(p)
	}
	return in / all
}

// bestOfEachBook is the best scanned page of 1,000 characters in each book of
// the corpus that has one above 90%.
func bestOfEachBook(t *testing.T) (best []corpus.Entry) {
	for _, e := range testkit.Must(corpus.Pages(corpus.Shared(t))) {
		if e.Film || e.Chars < 1000 || e.Accuracy < 0.9 {
			continue
		}
		if i := slices.IndexFunc(best, func(b corpus.Entry) bool { return b.Book == e.Book }); i < 0 {
			best = append(best, e)
		} else if e.Accuracy > best[i].Accuracy {
			best[i] = e
		}
	}
	return best
}

// A page that has a problem before the damage says nothing of that problem, and
// is counted apart: real pages do have borders and notes.
func TestDamageToRealPagesIsFound(t *testing.T) {
	if testing.Short() {
		t.Skip("damages a page of each book in each way")
	}
	type tally struct{ before, tried, found int }
	tallies := make([]tally, len(quality.ProblemKinds()))
	for _, e := range bestOfEachBook(t) {
		l := newLeaf(e.Name, testkit.Must(raster.DecodeGray(e.Image, 0)), testkit.Must(e.Read()))
		before := findings(l.image, l.ocr)
		try := func(kind quality.ProblemKind, spoil func() (quality.Assessment, image.Rectangle)) {
			if places(before, kind) != nil {
				tallies[kind].before++
				t.Logf("%s has %v undamaged", l.name, kind)
				return
			}
			tallies[kind].tried++
			if a, where := spoil(); within(places(a, kind), where.Inset(-2*l.line)) >= 0.8 {
				tallies[kind].found++
			} else {
				t.Logf("%s: %v not found in its place; found %v", l.name, kind, kinds(a))
			}
		}
		for kind, spoil := range damages {
			try(kind, func() (quality.Assessment, image.Rectangle) { img, where := spoil(l); return findings(img, nil), where })
		}
		try(quality.MissedText, func() (quality.Assessment, image.Rectangle) {
			return findings(l.image, without(l.ocr, l.part(0.5, 0.7))), l.part(0.5, 0.7)
		})
	}
	for _, kind := range quality.ProblemKinds() {
		n := tallies[kind]
		if kind == quality.WrongModel || kind == quality.Turned || kind == quality.BlackScan || kind == quality.ReadingOrder {
			continue // these have their own tests
		}
		t.Logf("%-20v on %2d undamaged pages; found on %2d of the other %2d once damaged", kind, n.before, n.found, n.tried)
		if n.tried < 8 || 100*n.found < 85*n.tried {
			t.Errorf("%v: found on %d of %d pages, want 85%% of at least 8", kind, n.found, n.tried)
		}
	}
}

func TestEachDamageIsNamedAndPlaced(t *testing.T) {
	l := sound()
	for _, a := range []quality.Assessment{findings(l.image, l.ocr), findings(l.image, nil), findings(nil, l.ocr)} {
		if len(a.Problems) > 0 {
			t.Errorf("the undamaged page has %v", kinds(a))
		}
	}
	for kind, spoil := range damages {
		img, where := spoil(l)
		a := findings(img, nil)
		if !slices.Equal(kinds(a), []quality.ProblemKind{kind}) {
			t.Errorf("%v: found %v", kind, kinds(a))
		} else if share := within(places(a, kind), where.Inset(-2*l.line)); share < 0.9 {
			t.Errorf("%v: only %.2f of its places is where the damage was done", kind, share)
		}
	}
}

func TestAModelForAnotherTypeIsNamed(t *testing.T) {
	l := sound() // in roman type
	for model, wrong := range map[string]bool{"frk": true, "deu_latf": true, "eng": false, "frk+eng": false, "historical": false, "": false} {
		ocr := *l.ocr
		ocr.Language = model
		if got := places(findings(l.image, &ocr), quality.WrongModel) != nil; got != wrong {
			t.Errorf("read with %q, the wrong model is named: %v", model, got)
		}
	}
}

func TestBlackletterIsToldFromRomanType(t *testing.T) {
	var judged, right int
	for _, e := range testkit.Must(corpus.Wider(corpus.Shared(t))) { // none of which the network has seen
		if e.Script != "fraktur" && e.Script != "antiqua" {
			continue
		}
		chance := quality.MeasurePrint(nil, testkit.Must(raster.ReadScan(e.Image, 0))).Blackletter
		told := typeface.IsBlackletter(chance) || typeface.IsRoman(chance)
		judged++
		switch {
		case told && typeface.IsBlackletter(chance) != (e.Script == "fraktur"):
			t.Errorf("%s is in %s, and its chance of blackletter is %.2f", e.Name, e.Script, chance)
		case told:
			right++
		}
	}
	if judged < 20 || 4*right < 3*judged {
		t.Errorf("%d of %d pages are told", right, judged)
	}
}

func readWith(t *testing.T, img *image.Gray, model string) *page.Page {
	t.Helper()
	if _, err := exec.LookPath("tesseract"); err != nil && os.Getenv("CI") == "" {
		t.Skip("Tesseract is not installed")
	}
	var file bytes.Buffer
	path := filepath.Join(t.TempDir(), "page.png")
	if err := (&png.Encoder{CompressionLevel: png.NoCompression}).Encode(&file, img); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return parse(testkit.Must(tesseract.Read(context.Background(), path, model)))
}
