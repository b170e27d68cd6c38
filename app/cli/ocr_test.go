package cli

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"catchword/assets/corpus"
)

// wayToInstall is what this system's user is told to do for Tesseract.
func wayToInstall() string {
	switch runtime.GOOS {
	case "windows":
		return "Tesseract for Windows"
	case "darwin":
		return "brew install tesseract"
	}
	return "apt install tesseract-ocr"
}

func TestAMissingTesseractSaysWhatToInstall(t *testing.T) {
	besideBook(t, "0001.jpg")
	t.Setenv("PATH", t.TempDir())
	wantIn(t, failure(t, "ocr", "book", "--lang", "eng"), wayToInstall())
}

func TestReadTranscribeTuneAndReadAgain(t *testing.T) {
	slow(t, "tesseract", "lstmtraining")
	besideBook(t, "0002.jpg")
	wantIn(t, run(t, 1, "ocr book --lang klingon").messages, "klingon")
	wantIn(t, run(t, 0, "ocr book --lang eng").out, "Read 1 page")
	wantIn(t, run(t, 0, "ocr book --lang eng").out, "Read 0 pages", "Left 1 page")
	wantIn(t, run(t, 1, "tune book --from eng -o own.traineddata").messages, "no line is transcribed")

	run(t, 0, "lines book -n 12 --format csv -o lines.csv")
	run(t, 0, "truth import book lines.csv")
	wantIn(t, run(t, 0, "tune book --from eng --steps 20 -o own.traineddata").out, "checkpoint", "kept")
	run(t, 0, "ocr book --lang own.traineddata")
	if row := run(t, 0, "assess book --run ocr-own --format json").rows()[0]; row["run"] != "ocr-own" || row["words"].(float64) < 150 {
		t.Errorf("the tuned run reads as %v", row)
	}
	wantIn(t, run(t, 0, "clean book --run ocr-own -o cleaned").out, "12 transcribed lines")
}

func TestTheBestModelForBlackletterIsTheBuiltinOne(t *testing.T) {
	slow(t, "tesseract")
	scan := ok(filepath.Glob(filepath.Join(corpus.Shared(t), "corpus", "pages", "glauanno", "0004.[jt]*")))[0]
	besideBook(t)
	write("book/"+filepath.Base(scan), content(scan))
	installed := ok(filepath.Glob("/usr/share/tesseract-ocr/*/tessdata"))
	if len(installed) == 0 {
		unable(t, "Tesseract's models are not where Debian puts them")
	}
	models := t.TempDir()
	for _, name := range []string{"eng.traineddata", "frk.traineddata"} {
		ok(0, os.Symlink(filepath.Join(installed[0], name), filepath.Join(models, name)))
	}
	t.Setenv("TESSDATA_PREFIX", models)
	wantIn(t, shell(t, "catchword ocr book --lang best"), "builtin ", "with builtin into")
}

func TestTheBuiltinReaderReadsAndIsTunedWithNothingInstalled(t *testing.T) {
	besideBook(t, "0002.jpg")
	t.Setenv("PATH", t.TempDir())
	wantIn(t, run(t, 0, "ocr book").out, "Read 1 page with builtin")
	run(t, 0, "lines book -n 12 --format csv -o lines.csv")
	run(t, 0, "truth import book lines.csv")
	wantIn(t, run(t, 2, "tune book --from builtin -o own.traineddata").messages, "must end in .reader")
	wantIn(t, run(t, 0, "tune book --steps 16 -o own.reader").out, "builtin", "kept", "Trained on 12 lines")
	wantIn(t, run(t, 0, "tune book --from own.reader --auto -o auto.reader").out, "words of the book")
	run(t, 0, "ocr book --lang auto.reader")
	if row := run(t, 0, "assess book --run ocr-auto --format json").rows()[0]; row["accuracy"].(float64) < 0.95 || row["words"].(float64) < 150 {
		t.Errorf("the tuned run reads as %v", row)
	}
	write("cut.reader", content("own.reader")[:100000])
	wantIn(t, run(t, 1, "improve book --lang cut.reader").messages, "cut.reader", "damaged")
}
