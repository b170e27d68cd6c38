package recognise

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"os"

	"catchword/app/internal/storage"
	"catchword/engine/page"
)

// An Improvement tells what became of one page.
type Improvement struct {
	Page string
	// Before and After are the estimated accuracies of the old and the written reading. Before is
	// unknown for a page that had no OCR, and both are for a blank or failed one.
	Before, After float64
	// Recipe and Model made the reading that was written, and are empty if it is another run's.
	Recipe string // the repairs, as [repair.Recipe] writes them
	Model  string
	Kept   bool   // the old reading stayed
	Finish Finish // why it was left alone, if it was
	// Lost counts the curator's entries that have no place in the reading.
	Lost    int
	Earlier bool // an earlier call had already made it
	Err     error
}

// A record is an Improvement as it stands in a comment at the end of the page's file. It shows
// that the file is ours to replace, and spares the work when the same is asked again.
type record struct {
	Asked         string // identifies the models and the curator's recipe
	Scan, Source  string // identify the pixels that were read, and the reading that was improved on
	Before, After *float64
	Recipe, Model string
	Kept          bool
	Finish        Finish `json:",omitempty"`
}

const recordStart, recordEnd = "<!-- catchword improve ", " -->\n"

func scanDigest(scan *image.Gray) string {
	if scan == nil {
		return "none"
	}
	return storage.Digest(scan.Pix)
}

func readingDigest(p *page.Page) string {
	var all []byte
	for i := range p.Boxes {
		all = fmt.Append(all, p.Boxes[i].Rect, p.Boxes[i].Text, p.Boxes[i].Confidence, "\n")
	}
	return storage.Digest(all)
}

// with returns the record of what was asked, with its outcome.
func (r record) with(i Improvement) record {
	orNull := func(v float64) *float64 {
		if !page.Known(v) {
			return nil
		}
		return &v
	}
	return record{r.Asked, r.Scan, r.Source, orNull(i.Before), orNull(i.After), i.Recipe, i.Model, i.Kept, i.Finish}
}

func (r record) improvement(name string) Improvement {
	orUnknown := func(v *float64) float64 {
		if v == nil {
			return page.Unknown()
		}
		return *v
	}
	return Improvement{
		Page: name, Before: orUnknown(r.Before), After: orUnknown(r.After), Recipe: r.Recipe, Model: r.Model, Kept: r.Kept,
		Finish: min(r.Finish, Transcribed),
	}
}

// after returns an hOCR file with the record at its end.
func (r record) after(hocr []byte) []byte {
	text, _ := json.Marshal(r)                                     // it holds only strings and finite numbers
	text = bytes.ReplaceAll(text, []byte("--"), []byte(`-\u002d`)) // a comment cannot hold two hyphens
	return bytes.Join([][]byte{hocr, []byte(recordStart), text, []byte(recordEnd)}, nil)
}

// readRecord returns a file without its record, and the record. ok is false if it has none.
func readRecord(path string) (hocr []byte, r record, ok bool) {
	data, err := os.ReadFile(path)
	at := bytes.LastIndex(data, []byte(recordStart))
	if err != nil || at < 0 {
		return nil, r, false
	}
	err = json.NewDecoder(bytes.NewReader(data[at+len(recordStart):])).Decode(&r)
	return data[:at], r, err == nil
}

// Recorded tells how the file at path was improved, if it was.
func Recorded(name, path string) (Improvement, bool) {
	_, r, ok := readRecord(path)
	return r.improvement(name), ok
}
