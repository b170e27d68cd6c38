//go:build !headless

package ui

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/app"
	"catchword/assets/corpus"
	"catchword/engine/proofread"
	"catchword/internal/testkit"
	"catchword/ui/internal/uitest"
)

var (
	keysBook = flag.String("keys-book", "wilson-history-1907", "the folder of the wider set that BenchmarkProofreadKeys proofreads")
	keysLog  = flag.String("keys-log", "", "write its keys to this file, one on each line, to play them in a real window")
)

// A keyCounter proofreads as a curator who sees what is printed, and presses as few keys as the editor allows.
type keyCounter struct {
	*curator
	log                                        []string
	keys, stops, mended, suggested, wrongWords int
}

// BenchmarkProofreadKeys visits each doubtful word of five real pages that the model has
// not seen, mends the wrong ones by their transcriptions, and counts the keys.
func BenchmarkProofreadKeys(b *testing.B) {
	entries := slices.DeleteFunc(testkit.Must(corpus.Wider(corpus.Shared(b))), func(e corpus.Entry) bool { return e.Folder != *keysBook })
	entries = entries[:min(len(entries), 5)]
	dir := b.TempDir()
	for _, e := range entries {
		for _, path := range []string{e.OCR, e.Image} {
			uitest.Check(b, os.Symlink(testkit.Must(filepath.Abs(path)), filepath.Join(dir, filepath.Base(path))))
		}
	}
	k := &keyCounter{curator: newCurator(b, dir)}
	k.awaitSurvey()
	k.press("Enter")
	for i := range entries {
		if i > 0 {
			k.press("PgDn")
		}
		at := slices.IndexFunc(entries, func(e corpus.Entry) bool { return filepath.Base(e.Name) == k.workspace.open.Page().Name })
		k.proofread(entries[at])
	}
	b.ReportMetric(float64(k.keys)/float64(k.mended), "keys/error")
	for unit, n := range map[string]int{"keys": k.keys, "stops": k.stops, "mended": k.mended, "suggested": k.suggested,
		"wrong": k.wrongWords} {
		b.ReportMetric(float64(n), unit)
	}
	if *keysLog != "" {
		uitest.Check(b, os.WriteFile(*keysLog, []byte(strings.Join(k.log, "\n")+"\n"), 0o666))
	}
}

func (k *keyCounter) press(key string) {
	k.Key(key)
	k.keys, k.log = k.keys+1, append(k.log, key)
	k.settle()
	k.Await("the check", func() bool { return !k.workspace.session.Checks.Checking() })
}

func (k *keyCounter) proofread(e corpus.Entry) {
	ws := k.workspace
	right := rightWords(ws.open.Page().Page, e)
	k.wrongWords += len(right)
	for ws.pages.Text.Editing() {
		box := ws.selection.Last()
		k.stops++
		text, wrong := right[box]
		if !wrong {
			k.press("Tab")
			continue
		}
		k.mended++
		k.mend(box, text)
	}
}

func (k *keyCounter) mend(box int, right string) {
	p := k.workspace.open.Page().Page
	suggestions := k.workspace.session.Checks.Of(p).Suggestions(box)
	if i := slices.IndexFunc(suggestions, func(s string) bool { return proofread.Core(s) == proofread.Core(right) }); i >= 0 {
		k.suggested++
		k.press(fmt.Sprint("Alt+", i+1))
		return
	}
	// Typing replaces the word. Where its start is right, erasing from its end may be shorter.
	read, typed, same := []rune(p.OCR.Boxes[box].Text), []rune(right), 0
	for same < min(len(read), len(typed)) && read[same] == typed[same] {
		same++
	}
	if 1+len(read)-same < same {
		k.press("End")
		for range len(read) - same {
			k.press("Backspace")
		}
		typed = typed[same:]
	} else if right == "" {
		k.press("Backspace")
	}
	k.Write(string(typed))
	k.keys, k.log = k.keys+len(typed), append(k.log, "type "+string(typed))
	k.press("Enter")
}

// rightWords returns the printed text of each wrong word, by its box.
func rightWords(p *app.Page, e corpus.Entry) map[int]string {
	printed := proofread.Input{Page: p.OCR}.Transcribe(testkit.Must(e.Transcriptions())).Printed
	right := map[int]string{}
	for box, line := range printed {
		l, text := p.OCR.Lines[p.OCR.Boxes[box].Line], p.OCR.Boxes[box].Text
		if line == "" || proofread.Core(text) == "" || proofread.IsOn(line, text) {
			continue
		}
		var read, own []string
		for _, b := range p.OCR.Boxes[l.First:l.End] {
			read = append(read, b.Text)
		}
		fields := strings.Fields(line)
		for i, owner := range app.AlignWords(read, fields) {
			if l.First+owner == box {
				own = append(own, fields[i])
			}
		}
		right[box] = strings.Join(own, " ")
	}
	return right
}
