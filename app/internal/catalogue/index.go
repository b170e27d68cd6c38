package catalogue

import (
	"context"
	"encoding/gob"
	"fmt"
	"path/filepath"

	"catchword/app/internal/cache"
	"catchword/app/internal/paths"
)

// indexCacheBytes bounds the indexes of all collections together.
const indexCacheBytes = 1 << 30

// The index keeps a collection's summaries between runs, in the cache folder,
// so that reopening reads only the files that changed. It is the build that
// wrote it, and then one record a file.
type indexRecord struct {
	File, Basis string
	Pages       []*Summary
	Clues       []clues
}

func (v *Surveyor) indexPath() string {
	dir := paths.CacheDir("indexes")
	if dir == "" || v.IndexKey == "" || v.Results != nil {
		return ""
	}
	return filepath.Join(dir, cache.Digest(fmt.Append(nil, []string{paths.Resolved(v.Files.Path), v.Files.Folder.Run, v.IndexKey}, v.Predictor.Measurer.Evidence)))
}

// loadIndex gives listed pages their last summaries. These show at once, also
// where the next pass will find them out of date.
func (v *Surveyor) loadIndex(ctx context.Context) {
	k := v.Catalogue
	// The index ends with an error, io.EOF at best; what came before it counts.
	_ = cache.ReadGob(v.indexPath(), func(dec *gob.Decoder) error {
		var writer string
		if err := dec.Decode(&writer); err != nil || writer != cache.Build() {
			return err
		}
		for ctx.Err() == nil {
			var r indexRecord
			if err := dec.Decode(&r); err != nil {
				return err
			}
			if first := k.Get(r.File); first != nil && len(r.Pages) > 0 && len(r.Pages) == len(r.Clues) {
				k.restore(first.file, r)
			}
		}
		return nil
	})
}

func (k *Catalogue) restore(at int, r indexRecord) {
	var names []string
	k.change(func() {
		for i, s := range r.Pages {
			s.clues, s.file, s.index = r.Clues[i], at, i
			if slot, ok := k.slot[s.Name]; !ok || !k.pages[slot].Assessed {
				k.set(s)
			}
			names = append(names, s.Name)
		}
	})
	k.settle(at, names, r.Basis)
}

// saveIndex writes the index if there is news. Failing to is no loss.
func (v *Surveyor) saveIndex() {
	k, path := v.Catalogue, v.indexPath()
	k.mu.Lock()
	wanted := k.unsaved && !k.listing && path != ""
	k.unsaved = k.unsaved && !wanted
	k.mu.Unlock()
	if !wanted {
		return
	}
	_ = cache.WriteGob(path, func(enc *gob.Encoder) error {
		err := enc.Encode(cache.Build())
		for at, total := 0, k.size(); at < total && err == nil; at++ {
			f := k.file(at)
			if f.basis == "" {
				continue
			}
			r := indexRecord{File: f.entry.Name, Basis: f.basis}
			for _, name := range f.names {
				if s := k.Get(name); s != nil {
					r.Pages, r.Clues = append(r.Pages, s), append(r.Clues, s.clues)
				}
			}
			err = enc.Encode(r)
		}
		return err
	})
	cache.Prune(filepath.Dir(path), indexCacheBytes)
}
