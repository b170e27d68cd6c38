package raster

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// maxMemberSize bounds a compressed image in a zip archive, which is inflated into memory.
const maxMemberSize = 1 << 30

var errNotFile = errors.New("not a file")

// An imageData is the bytes of an open image file.
type imageData struct {
	io.ReaderAt
	size int64
	path string // of a file that holds just these bytes; "" if there is none
}

func inMemory(data []byte) imageData {
	return imageData{ReaderAt: bytes.NewReader(data), size: int64(len(data))}
}

// has reports whether the file reaches over n bytes from offset.
func (s imageData) has(offset, n int64) bool {
	return offset >= 0 && n >= 0 && offset <= s.size && n <= s.size-offset
}

// bytes reads part of the file. A header cannot make it take more memory than
// the file's own size.
func (s imageData) bytes(offset, n int64) ([]byte, error) {
	if !s.has(offset, n) {
		return nil, errCutOff
	}
	data := make([]byte, n)
	read, err := s.ReadAt(data, offset)
	if read < len(data) {
		return nil, err
	}
	return data, nil
}

// SplitZip splits the path of an image inside a zip archive, such as
// book_jp2.zip/book_jp2/0001.jp2, into the archive's path and the member's name.
// It reports false if no part of the path before the last is a file that ends in .zip.
func SplitZip(path string) (archive, member string, ok bool) {
	for i := range len(path) {
		if !os.IsPathSeparator(path[i]) || !strings.EqualFold(filepath.Ext(path[:i]), ".zip") {
			continue
		}
		stat, err := os.Stat(path[:i])
		if err == nil && stat.Mode().IsRegular() {
			return path[:i], filepath.ToSlash(path[i+1:]), true
		}
	}
	return "", "", false
}

// ZipImages returns the paths of the images in a zip archive, sorted by name.
// Every function of this package takes such a path. Hidden files, such as those
// that macOS adds, and names that lead out of the archive are left out.
func ZipImages(archive string) ([]string, error) {
	var paths []string
	err := withFile(archive, func(data imageData) error {
		members, err := zipMembers(data)
		for _, m := range members {
			name := memberName(m)
			hidden := strings.HasPrefix(name, ".") || strings.Contains(name, "/.")
			if IsImage(name) && fs.ValidPath(name) && !hidden {
				paths = append(paths, filepath.Join(archive, filepath.FromSlash(name)))
			}
		}
		return err
	})
	slices.Sort(paths)
	return slices.Compact(paths), namedError(archive, err)
}

func zipMembers(archive imageData) ([]*zip.File, error) {
	r, err := zip.NewReader(archive, archive.size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no member is ever written under its name
		return nil, fmt.Errorf("the zip archive is damaged or cut off: %w", err)
	}
	return r.File, nil
}

// memberName undoes the backslashes and the leading ./ that some archivers write.
func memberName(m *zip.File) string {
	return strings.TrimPrefix(strings.ReplaceAll(m.Name, `\`, "/"), "./")
}

// withData opens an image file, or a member of a zip archive, for the time of use.
func withData(path string, use func(imageData) error) error {
	archive, name, inZip := SplitZip(path)
	if !inZip {
		return withFile(path, use)
	}
	return withFile(archive, func(whole imageData) error {
		members, err := zipMembers(whole)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(members, func(m *zip.File) bool { return memberName(m) == name })
		if i < 0 {
			return fs.ErrNotExist
		}
		return withMember(whole, members[i], use)
	})
}

func withFile(path string, use func(imageData) error) error {
	stat, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !stat.Mode().IsRegular() { // opening a pipe would wait for ever
		return errNotFile
	}
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	return use(imageData{f, stat.Size(), path})
}

func withMember(archive imageData, m *zip.File, use func(imageData) error) error {
	const encrypted = 1
	if m.Flags&encrypted != 0 {
		return errors.New("the zip archive is locked with a password: unpack it first")
	}
	if m.Method == zip.Store {
		offset, err := m.DataOffset()
		if err != nil {
			return damaged(err)
		}
		size := int64(m.CompressedSize64)
		if !archive.has(offset, size) {
			return errCutOff
		}
		return use(imageData{ReaderAt: io.NewSectionReader(archive, offset, size), size: size})
	}
	if m.UncompressedSize64 > maxMemberSize {
		return fmt.Errorf("%w to be read inside a zip archive (over %d MB): unpack it first", ErrTooLarge, maxMemberSize>>20)
	}
	if m.UncompressedSize64/deflateRatio > uint64(archive.size) {
		return errCutOff
	}
	stream, err := m.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return errors.New("the zip archive is packed by another method than Deflate: unpack it first")
	}
	if err != nil {
		return damaged(err)
	}
	defer stream.Close()
	return use(imageData{ReaderAt: &streamBuffer{stream: stream}, size: int64(m.UncompressedSize64)})
}

// A streamBuffer gives random access to a stream. It reads no further than it
// is asked to, so a header costs little.
type streamBuffer struct {
	stream io.Reader
	read   bytes.Buffer
}

func (b *streamBuffer) ReadAt(p []byte, offset int64) (int, error) {
	if lacking := offset + int64(len(p)) - int64(b.read.Len()); lacking > 0 {
		_, err := io.CopyN(&b.read, b.stream, lacking)
		if err != nil && !errors.Is(err, io.EOF) {
			return 0, damaged(err)
		}
	}
	return bytes.NewReader(b.read.Bytes()).ReadAt(p, offset)
}

// namedError puts the path before an error, once. It returns nil for nil.
func namedError(path string, err error) error {
	if err == nil {
		return nil
	}
	if named, ok := errors.AsType[*fs.PathError](err); ok && named.Path == path {
		err = named.Err
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errCutOff
	}
	return fmt.Errorf("%s: %w", path, err)
}
