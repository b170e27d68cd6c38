package storage

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"encoding/gob"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"catchword/internal/paths"
)

const (
	// Page measures are spread over 256 folders, each bounded on its own, so
	// that making room never has to list more than a few hundred files.
	cacheFolders   = 256
	pageCacheBytes = 2 << 30
	pruneEvery     = 16 // writes to a folder
)

// A Cache keeps what images were measured to be. Nothing in it is needed:
// whatever cannot be read or written is measured again.
type Cache struct {
	dir    string
	writes [cacheFolders]atomic.Uint32
}

// OpenCache returns the user's cache, or nil if there is no cache folder. A nil Disk keeps nothing.
func OpenCache() *Cache {
	if dir := paths.CacheDir("pages"); dir != "" {
		return &Cache{dir: dir}
	}
	return nil
}

// Build tells this program from any other version of it, whose measures may
// mean something else.
var Build = sync.OnceValue(func() string {
	if path, err := os.Executable(); err == nil {
		if info, err := os.Stat(path); err == nil {
			return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
		}
	}
	return time.Now().String()
})

func (d *Cache) file(key string) (path string, folder byte) {
	sum := sha256.Sum256([]byte(Build() + "\x00" + key))
	return filepath.Join(d.dir, hex.EncodeToString(sum[:1]), hex.EncodeToString(sum[1:16])), sum[0]
}

// Get decodes the entry for key into value, and reports whether there was one.
func (d *Cache) Get(key string, value any) bool {
	if d == nil {
		return false
	}
	path, _ := d.file(key)
	return ReadGob(path, func(dec *gob.Decoder) error { return dec.Decode(value) }) == nil
}

// Put stores value under key, and now and then deletes the oldest entries.
func (d *Cache) Put(key string, value any) {
	if d == nil {
		return
	}
	path, folder := d.file(key)
	err := WriteGob(path, func(enc *gob.Encoder) error { return enc.Encode(value) })
	if err == nil && d.writes[folder].Add(1)%pruneEvery == 1 {
		Prune(filepath.Dir(path), pageCacheBytes/cacheFolders)
	}
}

// ReadGob opens a file and hands its decoder to read.
func ReadGob(path string, read func(*gob.Decoder) error) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(read(gob.NewDecoder(bufio.NewReader(f))), f.Close())
}

// WriteGob replaces a file in one step. Unlike files.WriteAtomic it does not
// wait for the disk: a cache file cut short by a crash just fails to decode.
func WriteGob(path string, write func(*gob.Encoder) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	f, err := os.CreateTemp(filepath.Dir(path), "draft-")
	if err != nil {
		return err
	}
	w := bufio.NewWriter(f)
	err = errors.Join(write(gob.NewEncoder(w)), w.Flush(), f.Close())
	if err == nil {
		err = os.Rename(f.Name(), path)
	}
	if err != nil {
		_ = os.Remove(f.Name())
	}
	return err
}

// Prune deletes a folder's oldest files until the rest fit in limit bytes.
// The newest always stays.
func Prune(dir string, limit int64) {
	entries, _ := os.ReadDir(dir)
	var infos []fs.FileInfo
	for _, e := range entries {
		if info, err := e.Info(); err == nil {
			infos = append(infos, info)
		}
	}
	slices.SortFunc(infos, func(a, b fs.FileInfo) int { return cmp.Compare(b.ModTime().UnixNano(), a.ModTime().UnixNano()) })
	for i, info := range infos {
		limit -= info.Size()
		if limit < 0 && i > 0 {
			_ = os.Remove(filepath.Join(dir, info.Name()))
		}
	}
}

// Digest returns a short hash of data, for use in keys and file names.
func Digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:8])
}
