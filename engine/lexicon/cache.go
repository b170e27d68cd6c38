package lexicon

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"
	"unsafe"

	"catchword/engine/files"
)

// layout must change with the cache file's form, and with any code that decides
// which keys go into it or what is said of a page.
const layout = "2"

// A cache file is 64-bit numbers in the machine's own byte order: a checksum of
// the rest, the count of words, and four slices that each follow their length.
const (
	cacheEnding      = ".lexicon"
	cacheFiles       = 32   // the most that are kept
	leastCachedWords = 5000 // words
)

// dictionary returns the lists' words in that spelling, from the cache if it
// can, or nil if they have none.
func (s *installed) dictionary(sp *spelling, from []wordList, excluded wordFilter) *dictionary {
	if len(from) == 0 {
		return nil
	}
	path := filepath.Join(s.cacheDir, digest(layout, runtime.GOARCH, sp.stamp, fmt.Sprint(exclusions), stamps(from))+cacheEnding)
	if s.cacheDir != "" {
		if d := readCache(path); d != nil {
			return d
		}
	}
	d, err := buildDictionary(sp, from, excluded)
	if d == nil || d.words == 0 {
		return nil
	}
	// Without the cache the next run is only slower, so failing to write it is no error.
	// A model that could not be opened may open next time; a damaged one stays so.
	_, unopened := errors.AsType[*fs.PathError](err)
	if s.cacheDir != "" && d.words >= leastCachedWords && !unopened && d.writeCache(path) == nil {
		pruneCache(s.cacheDir)
	}
	return d
}

func bytesOf(numbers []uint64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(numbers))), 8*len(numbers))
}

func (d *dictionary) writeCache(path string) error {
	letters := make([]uint64, len(d.letters))
	for i, r := range d.letters {
		letters[i] = uint64(r)
	}
	parts := [][]uint64{{0}, {uint64(d.words)}}
	for _, part := range [][]uint64{letters, d.trigrams, d.forward, d.backward} {
		parts = append(parts, []uint64{uint64(len(part))}, part)
	}
	var sum uint32
	for _, part := range parts[1:] {
		sum = crc32.Update(sum, crc32.IEEETable, bytesOf(part))
	}
	parts[0][0] = uint64(sum)
	return files.WriteAtomic(path, func(w io.Writer) error {
		for _, part := range parts {
			if _, err := w.Write(bytesOf(part)); err != nil {
				return err
			}
		}
		return nil
	})
}

// readCache returns nil if the file is missing or damaged.
func readCache(path string) *dictionary {
	data, release, err := mapFile(path)
	if err != nil {
		return nil
	}
	d := parseCache(data)
	if d == nil {
		release()
		return nil
	}
	runtime.AddCleanup(d, func(release func()) { release() }, release)
	return d
}

func parseCache(data []byte) *dictionary {
	numbers := unsafe.Slice((*uint64)(unsafe.Pointer(unsafe.SliceData(data))), len(data)/8)
	if len(numbers) < 2 || numbers[0] != uint64(crc32.ChecksumIEEE(data[8:])) {
		return nil
	}
	var parts [4][]uint64
	rest := numbers[2:]
	for i := range parts {
		if len(rest) == 0 || rest[0] >= uint64(len(rest)) {
			return nil
		}
		parts[i], rest = rest[1:1+rest[0]], rest[1+rest[0]:]
	}
	d := &dictionary{words: int(numbers[1]), trigrams: parts[1], forward: parts[2], backward: parts[3]}
	for _, r := range parts[0] {
		d.letters = append(d.letters, rune(r))
	}
	d.numberLetters()
	return d
}

// pruneCache removes the oldest files, which changed patterns or lists leave behind.
func pruneCache(dir string) {
	entries, _ := os.ReadDir(dir) // what cannot be listed cannot be pruned
	written := map[string]time.Time{}
	var names []string
	for _, e := range entries {
		if info, err := e.Info(); err == nil && filepath.Ext(e.Name()) == cacheEnding {
			names, written[e.Name()] = append(names, e.Name()), info.ModTime()
		}
	}
	slices.SortFunc(names, func(a, b string) int { return written[b].Compare(written[a]) })
	for _, name := range names[min(len(names), cacheFiles):] {
		_ = os.Remove(filepath.Join(dir, name)) // another process may have been first
	}
}
