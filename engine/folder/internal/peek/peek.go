// Package peek reads the first bytes of a file, to tell what it is and which
// image it names without parsing all of it.
package peek

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"

	"catchword/engine/files"
	"catchword/engine/folder/internal/names"
	"catchword/engine/format"
	"catchword/engine/internal/gz"
)

// Nearly every file shows what it is within shortHead bytes. The few that begin
// with long comments or scripts get a second look, whose length was set by eye.
const (
	shortHead = format.SniffLength
	longHead  = 256 << 10
)

// CheckRegular refuses a missing file, and a pipe or a device, which might never answer.
func CheckRegular(path string) error {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		err = fmt.Errorf("%s is not a regular file", path)
	}
	return err
}

func readHead(path string, size int) ([]byte, error) {
	if err := CheckRegular(path); err != nil {
		return nil, err
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	head := make([]byte, size)
	n, err := io.ReadFull(f, head)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = nil
	}
	return gz.Head(head[:n], size), err
}

// IsOCR reports whether a file is OCR, or is a broken file with the ending of
// one, which should show as a failed page. A sound file of another kind is neither.
func IsOCR(path string, f *names.File) bool {
	if f.Class != names.MaybeOCR {
		return true
	}
	hasOCREnding := f.Rank != names.RankUnknown
	head, err := readHead(path, shortHead)
	if err == nil && len(head) == shortHead && isUndecided(head) {
		head, err = readHead(path, longHead)
	}
	if err != nil {
		return hasOCREnding
	}
	if format.Sniff(head, f.Name) != format.None {
		return true
	}
	text := textOf(head)
	if f.Rank == names.RankJSON {
		return false
	}
	if f.Rank == names.RankTable {
		return text == "" || strings.ContainsRune(text, 0)
	}
	return hasOCREnding && RootElement(text) == ""
}

// placeWords are the names under which formats of any kind give a word its place.
var placeWords = strings.Fields(`bbox bounding coords polygon points vertices baseline ulx= "left" left= "confidence"`)

// LooksLikeOCR reports whether a file that is in no known format gives places over and over.
func LooksLikeOCR(path string) bool {
	const least = 3                      // set by eye
	head, _ := readHead(path, shortHead) // an unreadable file looks like nothing
	text := strings.ToLower(textOf(head))
	return slices.ContainsFunc(placeWords, func(word string) bool { return strings.Count(text, word) >= least })
}

func textOf(head []byte) string { return strings.TrimSpace(files.Decode(head)) }

// isUndecided reports whether markup has not yet shown what it is at the end of head.
func isUndecided(head []byte) bool {
	text := textOf(head)
	root := RootElement(text)
	return strings.HasPrefix(text, "<") && (root == "" || root == "html" && !strings.Contains(text, "ocr_"))
}

// RootElement returns the local name of the first element, in lower case, or ""
// if the text is not markup or ends before it has one.
func RootElement(text string) string {
	const htmlDoctype = "<!doctype html"
	for strings.HasPrefix(text, "<") {
		end := ">"
		switch {
		case strings.HasPrefix(text, "<!--"):
			end = "-->"
		case strings.EqualFold(text[:min(len(text), len(htmlDoctype))], htmlDoctype):
			return "html"
		case !strings.HasPrefix(text, "<?") && !strings.HasPrefix(text, "<!"):
			stop := strings.IndexAny(text, " \t\r\n/>")
			if stop < 0 {
				return ""
			}
			return strings.ToLower(text[max(strings.IndexByte(text[:stop], ':'), 0)+1 : stop])
		}
		_, text, _ = strings.Cut(text, end)
		text = strings.TrimLeft(text, " \t\r\n]>")
	}
	return ""
}

// IsMETS reports whether a file is METS, bare or inside a harvested record.
func IsMETS(path string) bool {
	head, err := readHead(path, shortHead)
	mayBeUTF16 := bytes.IndexByte(head, 0) >= 0
	if err != nil || !mayBeUTF16 && !bytes.Contains(bytes.ToLower(head), []byte("mets")) {
		return false
	}
	root := RootElement(textOf(head))
	return root == "mets" || root == "oai-pmh" || root == "record"
}

// imageMention matches the image's name in PAGE, in ALTO and in hOCR. It is
// compiled on first use, to keep the program's start quick.
var imageMention = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`imageFilename\s*=\s*(?:"([^"]+)"|'([^']+)')` +
		`|<(?:\w+:)?fileName>([^<]+)<` +
		`|['";]\s*(?:image|file)\s+(?:"([^"]+)"|'([^']+)'|&quot;(.+?)&quot;|([^;'"]+))`)
})

// ImageStem returns the stem of the image that an OCR file names near its start, or "".
func ImageStem(path string) string {
	head, _ := readHead(path, shortHead) // an unreadable file names nothing
	text := files.Decode(head)
	// The pattern is slow, so it starts just before the first word that can be part of a match.
	const longestLeadIn = 32
	at := len(text)
	for _, word := range [...]string{"imageFilename", "fileName>", "image ", "file "} {
		if i := strings.Index(text[:at], word); i >= 0 {
			at = i
		}
	}
	match := imageMention().FindStringSubmatch(text[max(at-longestLeadIn, 0):])
	if match == nil {
		return ""
	}
	return names.MentionedStem(html.UnescapeString(strings.Join(match[1:], "")))
}

// Frame returns the page of a multi-page image, from 0, that a one-page hOCR file was read from.
func Frame(path string) int {
	head, _ := readHead(path, shortHead)
	_, after, _ := strings.Cut(files.Decode(head), "ppageno ")
	frame := 0
	_, _ = fmt.Sscanf(after, "%d", &frame) // without one it is the first
	return max(frame, 0)
}
