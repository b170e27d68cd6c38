package rows

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"

	"catchword/engine/files"
)

// MarkEnding is added to a file's name for that of its mark.
const MarkEnding = ".done"

// A Mark lies beside a shard's file and says that it is finished.
type Mark struct {
	Shard  int    `json:"shard"`
	Of     int    `json:"of"`
	Job    string `json:"job"` // the same for shards that belong together
	Failed int    `json:"failed"`

	Format   Format `json:"format,omitempty"`
	Bytes    int64  `json:"bytes"`
	Checksum uint32 `json:"crc32"`

	// Where the pages are, so that the window can show them.
	Folder string `json:"folder,omitempty"`
	Images string `json:"images,omitempty"`
	OCR    string `json:"ocr,omitempty"`
	Run    string `json:"run,omitempty"`
}

// ReadMark reads the mark of a file.
func ReadMark(path string) (Mark, error) {
	var m Mark
	data, err := os.ReadFile(path + MarkEnding)
	if err != nil {
		return m, err
	}
	if json.Unmarshal(data, &m) != nil || m.Shard < 0 || m.Shard >= m.Of {
		return m, fmt.Errorf("%s is not a shard's mark", path+MarkEnding)
	}
	return m, nil
}

// Write puts the mark beside a file.
func (m Mark) Write(path string) error {
	return files.WriteAtomic(path+MarkEnding, func(w io.Writer) error { return json.NewEncoder(w).Encode(m) })
}

// WriteFile writes a file whole or not at all, and then its mark, if it is to
// have one. write may still amend the mark. At no moment does a mark vouch for
// another content.
func WriteFile(path string, m *Mark, write func(io.Writer) error) error {
	var sum checksum
	err := files.WriteAtomic(path, func(w io.Writer) error {
		if err := write(io.MultiWriter(w, &sum)); err != nil {
			return err
		}
		if err := os.Remove(path + MarkEnding); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	})
	if err != nil || m == nil {
		return err
	}
	m.Bytes, m.Checksum = sum.bytes, sum.crc
	return m.Write(path)
}

// Vouches reports whether the file is there and has the size that was marked.
func (m Mark) Vouches(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Size() == m.Bytes
}

type checksum struct {
	bytes int64
	crc   uint32
}

func (c *checksum) Write(p []byte) (int, error) {
	c.bytes, c.crc = c.bytes+int64(len(p)), crc32.Update(c.crc, crc32.IEEETable, p)
	return len(p), nil
}
