// Package files reads files as people save them, and writes files that cannot
// harm them.
//
// Reading forgives whatever does not change the meaning: the encoding, the line
// ends, composed or decomposed accents, and in a table the delimiter, the order
// of the columns and a title above them. What could mean two things is an error
// that names the file and the row.
//
// Writing keeps OCR text from being taken for a spreadsheet formula ([Guard])
// or a terminal command ([Printable]), and makes a file appear whole or not at
// all ([WriteAtomic]).
package files

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// An Encoding is the way in which one file spells its characters. The zero
// value is UTF-8 without a byte order mark.
type Encoding struct {
	mark  string
	codec encoding.Encoding // nil for UTF-8
}

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)

	// UTF-32 comes first because its mark begins like that of UTF-16.
	marked = []Encoding{
		{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"\xef\xbb\xbf", nil},
		{"\xff\xfe", utf16LE},
		{"\xfe\xff", utf16BE},
	}
)

// DetectEncoding finds the encoding of data. Declarations are often wrong, so
// the bytes decide where they can: first a byte order mark, then the zeros of
// UTF-16, then being UTF-8. Only after those comes the declared label, which
// may be empty, and last Windows-1252.
func DetectEncoding(data []byte, declared string) Encoding {
	for _, e := range marked {
		if bytes.HasPrefix(data, []byte(e.mark)) {
			return e
		}
	}
	if codec := unmarkedUTF16(data); codec != nil {
		return Encoding{codec: codec}
	}
	if mostlyUTF8(data) {
		return Encoding{}
	}
	return Encoding{codec: legacyCodec(declared)}
}

// unmarkedUTF16 looks for the zero high bytes of spaces, digits and Latin
// letters, which fall on one side only.
func unmarkedUTF16(data []byte) encoding.Encoding {
	head := data[:min(len(data), 512)]
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch enough := max(1, len(head)/16); {
	case zeros[1] >= enough && zeros[0] <= zeros[1]/8:
		return utf16LE
	case zeros[0] >= enough && zeros[1] <= zeros[0]/8:
		return utf16BE
	}
	return nil
}

// mostlyUTF8 lets a few damaged bytes pass, so that they do not garble every
// other accent in the file.
func mostlyUTF8(data []byte) bool {
	if utf8.Valid(data) {
		return true
	}
	balance := 0
	for len(data) > 0 {
		r, n := utf8.DecodeRune(data)
		if n > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		data = data[n:]
	}
	return balance > 0
}

func legacyCodec(label string) encoding.Encoding {
	label = strings.ToLower(label)
	respelled := strings.NewReplacer("_", "-", " ", "-", "latin-", "latin", "cp-", "cp", "win-", "windows-").Replace(label)
	for _, l := range []string{label, respelled} {
		codec, err := htmlindex.Get(l)
		if err != nil {
			continue
		}
		// The bytes have already ruled out Unicode.
		if name, _ := htmlindex.Name(codec); !strings.HasPrefix(name, "utf-") && name != "replacement" {
			return codec
		}
	}
	return charmap.Windows1252
}

// Check refuses data that was taken for Windows-1252 but cannot be Western text
// in it, and would be read as nonsense. Other scripts show in long runs of
// accents, and the code pages of DOS and old Macs in odd signs inside words.
func (e Encoding) Check(data []byte) error {
	if e.codec != charmap.Windows1252 {
		return nil
	}
	const (
		unassigned = "\x81\x8d\x8f\x90\x9d"
		notInWords = "\x82\x83\x84\x86\x87\x88\x89\x8a\x8c\x8e\x94\x9f"
	)
	letter := func(i int) bool { return i >= 0 && i < len(data) && data[i]|0x20 >= 'a' && data[i]|0x20 <= 'z' }
	high, odd, first, run := 0, 0, 0, 0
	for i, c := range data {
		if c < utf8.RuneSelf || c == 0xa0 {
			run = 0
			continue
		}
		high++
		if run == 0 || c != data[i-1] { // a rule of dashes is no run
			run++
		}
		if run > 3 || strings.IndexByte(unassigned, c) >= 0 || strings.IndexByte(notInWords, c) >= 0 && letter(i-1) && letter(i+1) &&
			data[i+1] >= 'a' {
			odd++
			if odd == 1 {
				first = i
			}
		}
	}
	if odd < 2 || 5*odd < high {
		return nil
	}
	return fmt.Errorf("row %d: the text is neither Unicode nor Windows-1252; save the file as UTF-8",
		1+bytes.Count(data[:first], []byte("\n")))
}

// Decode returns data as UTF-8 without its byte order mark, and changes nothing
// else. Damaged bytes of a UTF-8 file stay as they are.
func (e Encoding) Decode(data []byte) string {
	data = bytes.TrimPrefix(data, []byte(e.mark))
	if e.codec != nil {
		// These decoders do not fail: they put U+FFFD for what they cannot read.
		data, _ = e.codec.NewDecoder().Bytes(data)
	}
	return string(data)
}

// Encode is the reverse of Decode. A character that the encoding lacks is
// written as an XML character reference.
func (e Encoding) Encode(text string) ([]byte, error) {
	if e.codec != nil {
		var err error
		text, err = encoding.HTMLEscapeUnsupported(e.codec.NewEncoder()).String(text)
		if err != nil {
			return nil, err
		}
	}
	return append([]byte(e.mark), text...), nil
}

// Holds reports whether the encoding has every character of text.
func (e Encoding) Holds(text string) bool {
	if e.codec == nil {
		return true
	}
	_, err := e.codec.NewEncoder().String(text)
	return err == nil
}

// Mend reads the bytes of text that are not UTF-8 as Windows-1252, which is
// what they are when a file was edited in two programs.
func Mend(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	var b strings.Builder
	for text != "" {
		r, n := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && n == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		b.WriteRune(r)
		text = text[n:]
	}
	return b.String()
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "")

// Decode returns the text of a file in any usual encoding as valid UTF-8 in
// normal form C, with "\n" for line ends.
func Decode(data []byte) string {
	text := Mend(DetectEncoding(data, "").Decode(data))
	if strings.Contains(text, "\r") || strings.Contains(text, "\ufeff") {
		text = lineEnds.Replace(text)
	}
	return norm.NFC.String(text)
}

// IsBinary reports whether decoded text begins with more control characters
// than any text file has.
func IsBinary(text string) bool {
	head := text[:min(len(text), 4096)]
	controls := 0
	for _, c := range []byte(head) {
		if c < ' ' && (c < '\t' || c > '\r') {
			controls++
		}
	}
	return controls > 2+len(head)/50 || strings.Count(head, "\x00") > 1+len(head)/200
}

// MaxSize is the size in bytes of the largest file that [ReadAll] reads.
const MaxSize = 256 << 20

// ErrTooLarge is the refusal of a file larger than [MaxSize].
var ErrTooLarge = fmt.Errorf("the file is larger than the limit of %d MB", MaxSize>>20)

// ReadAll returns the bytes of a file or pipe, and refuses a file larger than
// [MaxSize] before reading any of it.
func ReadAll(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > MaxSize {
		return nil, fmt.Errorf("%s: %w", path, ErrTooLarge)
	}
	buf := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := buf.ReadFrom(io.LimitReader(f, MaxSize+1)); err != nil {
		return nil, err
	}
	if buf.Len() > MaxSize {
		return nil, fmt.Errorf("%s: %w", path, ErrTooLarge)
	}
	return buf.Bytes(), nil
}

// ReadText reads a text file and decodes it as [Decode] does.
func ReadText(path string) (string, error) {
	data, err := ReadAll(path)
	if err != nil {
		return "", err
	}
	text := Decode(data)
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return "", fmt.Errorf("%s: this is an office document or an archive; save it as CSV or plain text", path)
	}
	if IsBinary(text) {
		return "", fmt.Errorf("%s: this is not a text file", path)
	}
	if err := DetectEncoding(data, "").Check(data); err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}
