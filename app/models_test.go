package app

import (
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"catchword/app/internal/assess"
	"catchword/assets"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

// The file was made by catchword train -o from five pages of the sample book,
// with labels, transcriptions and a second run. Never make it again.
const format1 = "testdata/format-1.model"

func unzipped(packed []byte) []byte {
	return testkit.Must(io.ReadAll(testkit.Must(gzip.NewReader(bytes.NewReader(packed)))))
}

func TestAModelOfFormat1OpensWhole(t *testing.T) {
	c := opened(t, book(t, "0005.hocr"), Options{Model: format1})
	f := c.models.Current().File
	if f.Noise == nil || f.Lines == nil || f.Calibration == nil || f.Gain == nil || f.GainRun != "ocr-enm" {
		t.Fatalf("a part is missing: %+v", f)
	}
	if !bytes.Equal(unzipped(testkit.Must(f.Encode())), unzipped([]byte(read(format1)))) {
		t.Error("written again, the model is not what was read")
	}
	p := pageOf(t, c, "0005") // the speckled one
	if p.NoiseShare < 0.15 || p.NoiseShare > 0.35 || !page.Known(p.Gain) || !page.Known(p.LineAccuracy(0)) {
		t.Errorf("the noise share is %v, the gain %v, and the first line's accuracy %v", p.NoiseShare, p.Gain, p.LineAccuracy(0))
	}
}

// This file has the parts that format 1 gained later: a calibration of version 2, which catchword
// train made from five pages of the sample book, and two words of a lesson. Never make it again.
const format1Books = "testdata/format-1-books.model"

func TestAModelWithBooksAndWordsOpensWhole(t *testing.T) {
	c := opened(t, book(t, "0006.*"), Options{Model: format1Books})
	f := c.models.Current().File
	if !bytes.Equal(unzipped(testkit.Must(f.Encode())), unzipped([]byte(read(format1Books)))) {
		t.Error("written again, the model is not what was read")
	}
	if got := pageOf(t, c, "0006").Accuracy; got != 0.84609375 || len(f.Words) != 2 {
		t.Errorf("the transcribed page is at %v, and there are %d words", got, len(f.Words))
	}
}

func TestTheCalibrationOfFormat1IsNotAppliedAndThatIsSaid(t *testing.T) {
	c := opened(t, book(t, "0005.hocr"), Options{Model: format1})
	p := pageOf(t, c, "0005")
	if want := assets.Quality().Assess(assess.ResultOf(p).QualityInput()); p.Accuracy != want.Accuracy {
		t.Errorf("the estimate is %v, and %v without the calibration", p.Accuracy, want.Accuracy)
	}
	if !strings.Contains(strings.Join(c.Notes(), " "), "is not applied") {
		t.Errorf("the notes are %q", c.Notes())
	}
}
