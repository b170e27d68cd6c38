package folder

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"net/url"
	"os"
	"regexp"
	"strings"
	"sync"

	"catchword/engine/files"
	"catchword/engine/format"
)

// Nearly every file shows what it is within shortHead bytes. The few that
// begin with long comments or scripts get a second look.
const (
	shortHead = format.SniffLength
	longHead  = 256 << 10
)

// checkRegular refuses a pipe or a device, which might never answer.
func checkRegular(path string) error {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		err = fmt.Errorf("%s is not a regular file", path)
	}
	return err
}

func readHead(path string, size int) ([]byte, error) {
	if err := checkRegular(path); err != nil {
		return nil, err
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	head := make([]byte, size)
	n, err := io.ReadFull(f, head)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = nil
	}
	return head[:n], err
}

// isReading reports whether a file is OCR, or is a broken file with the ending
// of one. A sound file of another kind is neither.
func isReading(path string, f *file) bool {
	if f.class != maybeOCR {
		return true
	}
	broken := f.rank != unknownRank
	head, err := readHead(path, shortHead)
	if err != nil {
		return broken
	}
	text := strings.TrimSpace(files.Decode(head))
	root := rootElement(text)
	if len(head) == shortHead && strings.HasPrefix(text, "<") && (root == "" || root == "html" && !strings.Contains(text, "ocr_")) {
		if head, err = readHead(path, longHead); err != nil {
			return broken
		}
		text = strings.TrimSpace(files.Decode(head))
		root = rootElement(text)
	}
	if format.Sniff(head, f.name) != format.None {
		return true
	}
	if _, last := cutEnding(f.name); last == "tsv" {
		return text == "" || strings.ContainsRune(text, 0)
	}
	return broken && root == ""
}

// rootElement is the local name of the first element, in lower case, or "" if
// the text is not markup or ends before it has one.
func rootElement(text string) string {
	for strings.HasPrefix(text, "<") {
		end := ">"
		switch {
		case strings.HasPrefix(text, "<!--"):
			end = "-->"
		case strings.HasPrefix(strings.ToLower(text[:min(len(text), 14)]), "<!doctype html"):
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

func isMETS(path string) bool {
	head, err := readHead(path, shortHead)
	if err != nil || !bytes.Contains(bytes.ToLower(head), []byte("mets")) && !bytes.Contains(head, []byte{0}) {
		return false
	}
	root := rootElement(strings.TrimSpace(files.Decode(head)))
	// A harvested record wraps its METS in the protocol's answer.
	return root == "mets" || root == "oai-pmh" || root == "record"
}

var imageMention = lazyPattern(`imageFilename\s*=\s*(?:"([^"]+)"|'([^']+)')` +
	`|<(?:\w+:)?fileName>([^<]+)<` +
	`|['";]\s*(?:image|file)\s+(?:"([^"]+)"|'([^']+)'|&quot;(.+?)&quot;|([^;'"]+))`)

// lazyPattern keeps the compiling of a pattern out of the program's start.
func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// namedImage is the image that an OCR file names near its start, or "". It is
// there so that pairing need not parse each file once more than reading does.
func namedImage(path string) string {
	head, _ := readHead(path, shortHead) // an unreadable file names nothing
	text := files.Decode(head)
	at := len(text)
	for _, word := range [...]string{"imageFilename", "fileName>", "image ", "file "} {
		if i := strings.Index(text[:at], word); i >= 0 {
			at = i
		}
	}
	if m := imageMention().FindStringSubmatch(text[max(at-32, 0):]); m != nil {
		return strings.TrimSpace(html.UnescapeString(strings.Join(m[1:], "")))
	}
	return ""
}

// namedFrame is the page of a multi-page image that a one-page hOCR file was
// read from.
func namedFrame(path string) int {
	head, _ := readHead(path, shortHead)
	_, after, _ := strings.Cut(files.Decode(head), "ppageno ")
	frame := 0
	_, _ = fmt.Sscanf(after, "%d", &frame) // without one it is the first
	return max(frame, 0)
}

// localPath turns a path or address, as any system writes it, into a relative
// or absolute path with slashes. Nothing is ever fetched from an address.
func localPath(written string) string {
	written = strings.ReplaceAll(strings.TrimSpace(written), `\`, "/")
	if scheme, rest, ok := strings.Cut(written, ":"); ok && len(scheme) > 1 && !strings.Contains(scheme, "/") {
		switch strings.ToLower(scheme) {
		case "file":
			written = strings.TrimPrefix(rest, "//")
		case "http", "https":
			written, _, _ = strings.Cut(strings.TrimLeft(rest, "/"), "?")
		}
	}
	if plain, err := url.PathUnescape(written); err == nil {
		written = plain
	}
	// On Windows even a look at //host/share would reach out to that host.
	for strings.HasPrefix(written, "//") {
		written = written[1:]
	}
	return written
}

// mentionedStem is the stem of a file that is named inside another, or "".
func mentionedStem(written string) string {
	if base := baseName(localPath(written)); base != "" {
		return describe(base).stem
	}
	return ""
}
