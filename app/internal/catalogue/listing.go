package catalogue

import (
	"context"
	"iter"

	"catchword/engine/folder"
)

// largeCatalogue is the number of files from which summaries are most of the heap.
const largeCatalogue = 20_000

// List fills an empty catalogue with the names of the pages, and with the summaries that the index still has.
func (v *Surveyor) List(ctx context.Context) {
	k := v.Catalogue
	if v.Results != nil {
		v.listResults(ctx)
	} else {
		k.readIndex(ctx, v.indexPath())
		v.tellIfLarge()
		k.follow(v.Files.Folder.Entries(ctx))
	}
	v.tellIfLarge()
	k.change(func() { k.listing, k.listed, k.pending = false, ctx.Err() == nil, len(k.files) })
}

func (v *Surveyor) tellIfLarge() {
	if v.Catalogue.size() > largeCatalogue && v.OnLarge != nil {
		v.OnLarge()
		v.OnLarge = nil
	}
}

// follow makes the catalogue's files those of a walk of the folder. For as long as they
// are the ones that the index listed, it only notes where each is. From the first
// that differs it lists them anew, and gives each the summaries that it had.
func (k *Catalogue) follow(entries iter.Seq[folder.Entry]) {
	var patterns folder.Patterns
	var unlisted map[string]indexRecord
	at := 0
	for e := range entries {
		pattern := patterns.Of(e)
		k.change(func() {
			if at < len(k.files) && k.files[at].name == e.Name {
				k.files[at].pattern = pattern
				return
			}
			if at < len(k.files) {
				unlisted = k.cut(at)
			}
			f, pages := file{name: e.Name, pattern: pattern}, []*Summary{listed(e.FirstPage())}
			if old := unlisted[e.Name]; len(old.pages) > 0 {
				f.name, f.basis, pages = old.file, old.basis, old.pages
				delete(unlisted, e.Name)
				for i, s := range pages {
					pages[i] = new(*s) // others may hold the old one
				}
			}
			k.append(f, pages)
			k.unsaved = true
		})
		at++
	}
	k.change(func() { k.cut(at) })
}

// cut takes the files from one on out of the catalogue, and returns them by name. The caller holds the lock.
func (k *Catalogue) cut(from int) map[string]indexRecord {
	removed := make(map[string]indexRecord, len(k.files)-from)
	for at := from; at < len(k.files); at++ {
		r := k.recordOf(at)
		removed[r.file], k.unsaved = r, true
		for _, s := range r.pages {
			k.pages[k.slot[s.Name]] = nil
			delete(k.slot, s.Name)
		}
	}
	for len(k.pages) > 0 && k.pages[len(k.pages)-1] == nil {
		k.pages = k.pages[:len(k.pages)-1]
	}
	k.files = k.files[:from]
	return removed
}
