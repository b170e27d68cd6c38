package pdfium

import (
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"catchword/engine/internal/pdftest"
	"catchword/internal/program"
	"catchword/internal/testkit"
)

func write(t *testing.T, path, pdf string) string {
	testkit.Check(t, os.WriteFile(path, []byte(pdf), 0o600))
	return path
}

func saying(word string) pdftest.Page {
	return pdftest.Page{Content: "BT /F 9 Tf 9 9 Td (" + word + ") Tj ET"}
}

func firstWord(t *testing.T, path string) string {
	return testkit.Must(Read(t.Context(), path, true)).Pages[0].Words[0].Text
}

func TestAFileThatChangedIsReadAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "Bücher.pdf")
	for _, word := range []string{"old", "newer"} {
		if got := firstWord(t, write(t, path, pdftest.File(nil, saying(word)))); got != word {
			t.Errorf("the word is %q, want %q", got, word)
		}
	}
}

func TestDrawingEndsWithItsContextOrItsTime(t *testing.T) {
	slow := pdftest.Page{Content: strings.Repeat("0 0 m 72 144 l 0 144 l 72 0 l f ", 50_000)} // it would take many minutes
	path := write(t, filepath.Join(t.TempDir(), "a.pdf"), pdftest.File(nil, saying("word"), slow))
	p, size := testkit.Must(Read(t.Context(), path, false)).Pages[1], image.Pt(4000, 8000)

	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if _, err := Draw(ctx, path, p, size, true); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("after the context's end: %v", err)
	}
	if got := firstWord(t, path); got != "word" {
		t.Errorf("the next worker read %q", got)
	}

	t.Setenv(program.TimeoutVariable, "100ms")
	if _, err := Draw(t.Context(), path, p, size, true); !errors.Is(err, errStopped) || !strings.Contains(err.Error(), "a.pdf: page 2") {
		t.Errorf("after the time limit: %v", err)
	}
}

func TestWhatNeedsTooMuchMemoryIsAnError(t *testing.T) {
	path := write(t, filepath.Join(t.TempDir(), "a.pdf"), pdftest.File(nil, saying("word")))
	p := testkit.Must(Read(t.Context(), path, false)).Pages[0]
	if _, err := Draw(t.Context(), path, p, image.Pt(23_000, 23_000), false); err == nil || !strings.Contains(err.Error(), "MB of memory") {
		t.Errorf("the error is %v", err)
	}
	if got := firstWord(t, path); got != "word" {
		t.Errorf("afterwards the word is %q", got)
	}
}

func TestMasksAreFoundWhereverTheyLie(t *testing.T) {
	for _, padding := range []int{0, 1<<20 - 200, 1<<20 + 8<<10 - 200} { // about the edges of what is read at once
		pdf := pdftest.File([]string{
			pdftest.Stream("", strings.Repeat("x", padding)), pdftest.Image("/Width 30 /Height 60", ""),
			pdftest.Image("/Height 20\r/SMask 4 0 R\r/Width 10", ""), pdftest.Image("/Width 7/Height 7/Mask[0 0]", ""),
		})
		if got := fmt.Sprint(findMasks(strings.NewReader(pdf), int64(len(pdf)))); got != "map[(10,20):(30,60)]" {
			t.Errorf("after %d bytes: %s", padding, got)
		}
	}
}
