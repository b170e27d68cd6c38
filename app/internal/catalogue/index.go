package catalogue

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"path/filepath"

	"catchword/app/internal/storage"
	"catchword/internal/paths"
)

// indexCacheBytes bounds the indexes of all collections together.
const indexCacheBytes = 1 << 30

// The index keeps a collection's list of files and their summaries between runs, in the
// cache folder, so that reopening shows all pages at once and reads only the files that
// changed. It is the build that wrote it, the number of files, and then batches of records in page order.
const recordsInBatch = 1024

func (v *Surveyor) indexPath() string {
	dir := paths.CacheDir("indexes")
	if dir == "" || v.IndexKey == "" || v.Results != nil {
		return ""
	}
	key := fmt.Append(nil, []string{paths.Resolved(v.Files.Path), v.Files.Folder.Run, v.IndexKey}, v.Predictor.Measurer.Evidence)
	return filepath.Join(dir, storage.Digest(key))
}

// readIndex lists the files of an index, by name alone and with their last summaries.
// These show at once, also where the next pass will find them out of date.
func (k *Catalogue) readIndex(ctx context.Context, path string) {
	// The index ends with an error, io.EOF at best; what came before it counts.
	_ = storage.ReadGob(path, func(dec *gob.Decoder) error {
		var writer string
		if err := dec.Decode(&writer); err != nil || writer != storage.Build() {
			return err
		}
		var files int
		if err := dec.Decode(&files); err != nil {
			return err
		}
		k.change(func() { k.reserve(min(max(files, 0), mostReserved)) })
		c := &codec{reading: true}
		var batch []byte
		for ctx.Err() == nil && c.err == nil {
			if err := dec.Decode(&batch); err != nil {
				return err
			}
			c.data = batch
			k.change(func() { k.restore(c) })
		}
		return c.err
	})
}

// mostReserved bounds the room that a damaged index can ask for.
const mostReserved = 4_000_000

// reserve makes room for so many files in an empty catalogue. The caller holds the lock.
func (k *Catalogue) reserve(n int) {
	if len(k.files) == 0 {
		k.files, k.pages, k.slot = make([]file, 0, n), make([]*Summary, 0, n), make(map[string]int32, n)
	}
}

// restore lists the records that a codec holds. The caller holds the lock.
func (k *Catalogue) restore(c *codec) {
	for len(c.data) > 0 {
		var r indexRecord
		c.record(&r)
		if c.err == nil && len(r.pages) > 0 {
			k.append(file{name: r.file, basis: r.basis}, r.pages)
		}
	}
}

// saveIndex writes the index if there is news. Failing to is no loss.
func (v *Surveyor) saveIndex() {
	k, path := v.Catalogue, v.indexPath()
	k.mu.Lock()
	wanted := k.unsaved && k.listed && path != ""
	k.unsaved = k.unsaved && !wanted
	k.mu.Unlock()
	if wanted {
		_ = k.writeIndex(path)
		storage.Prune(filepath.Dir(path), indexCacheBytes)
	}
}

func (k *Catalogue) writeIndex(path string) error {
	return storage.WriteGob(path, func(enc *gob.Encoder) error {
		err := errors.Join(enc.Encode(storage.Build()), enc.Encode(k.size()))
		c := new(codec)
		for first, total := 0, k.size(); first < total && err == nil; first += recordsInBatch {
			c.data = c.data[:0]
			k.mu.RLock()
			for at := first; at < min(first+recordsInBatch, total); at++ {
				r := k.recordOf(at)
				c.record(&r)
			}
			k.mu.RUnlock()
			err = enc.Encode(c.data)
		}
		return err
	})
}

// recordOf returns a listed file with its summaries. The caller holds the lock.
func (k *Catalogue) recordOf(at int) indexRecord {
	f := &k.files[at]
	r := indexRecord{file: f.name, basis: f.basis}
	for _, name := range f.pageNames() {
		if i, ok := k.slot[name]; ok {
			r.pages = append(r.pages, k.pages[i])
		}
	}
	return r
}
