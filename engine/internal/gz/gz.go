// Package gz lets readers of OCR files take gzipped ones too. A file is known
// as gzipped by its first bytes, because browsers unpack files without renaming
// them, and servers pack them without.
package gz

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"catchword/engine/files"
)

const ending = ".gz"

// ErrTooLarge is the refusal of data that unpacks to more than [files.MaxSize].
var ErrTooLarge = fmt.Errorf("once unpacked, %w", files.ErrTooLarge)

// IsPacked reports whether data begins as gzip does (RFC 1952, section 2.3.1).
func IsPacked(data []byte) bool { return bytes.HasPrefix(data, []byte("\x1f\x8b\x08")) }

// TrimName returns a file's name without a final ".gz", in any case.
func TrimName(name string) string {
	if at := len(name) - len(ending); at > 0 && strings.EqualFold(name[at:], ending) {
		return name[:at]
	}
	return name
}

// Unpack returns what gzipped data holds, and any other data as it is.
func Unpack(data []byte) ([]byte, error) {
	if !IsPacked(data) {
		return data, nil
	}
	// The first pass only counts, so that a file over the limit takes no memory
	// and one within it takes no more than its size.
	size, err := copyUnpacked(io.Discard, data, files.MaxSize+1)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("the gzipped file is cut off")
	case err != nil:
		return nil, fmt.Errorf("the gzipped file is damaged: %w", err)
	case size > files.MaxSize:
		return nil, ErrTooLarge
	}
	out := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = copyUnpacked(out, data, size)
	return out.Bytes(), err
}

// Head returns up to n bytes of what the first bytes of a gzipped file hold, and
// the first bytes of any other file as they are. Damage only shortens the result.
func Head(head []byte, n int) []byte {
	if !IsPacked(head) {
		return head
	}
	var out bytes.Buffer
	_, _ = copyUnpacked(&out, head, int64(n))
	return out.Bytes()
}

func copyUnpacked(w io.Writer, data []byte, limit int64) (int64, error) {
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return 0, err
	}
	return io.Copy(w, io.LimitReader(r, limit))
}

// Write writes data gzipped.
func Write(w io.Writer, data []byte) error {
	packer := gzip.NewWriter(w)
	if _, err := packer.Write(data); err != nil {
		return err
	}
	return packer.Close()
}
