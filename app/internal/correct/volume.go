package correct

import (
	"context"
	"iter"

	"catchword/app/internal/input"
	"catchword/engine/folder"
)

// volumeFiles bounds the files whose words are counted together, so that the
// first answer about a long book takes a second or two and its memory is bounded.
const volumeFiles = 200

// A volume is consecutive files of one book.
type volume struct{ entries []folder.Entry }

// volumes cuts files in page order into volumes.
func volumes(entries iter.Seq[folder.Entry]) iter.Seq[*volume] {
	return func(yield func(*volume) bool) {
		v := new(volume)
		for e := range entries {
			if n := len(v.entries); n == volumeFiles || n > 0 && input.BookOf(e.Name) != v.book() {
				if !yield(v) {
					return
				}
				v = new(volume)
			}
			v.entries = append(v.entries, e)
		}
		if len(v.entries) > 0 {
			yield(v)
		}
	}
}

func (v *volume) name() string { return v.entries[0].Name }

func (v *volume) book() string { return input.BookOf(v.name()) }

func (v *volume) files(yield func(input.File) bool) {
	for _, e := range v.entries {
		if !yield(input.File{Entry: e}) {
			return
		}
	}
}

// indexedFiles is how many files one walk of the folder remembers the volumes of.
// Going through a list of a million pages in order then takes 50 walks, in flat memory.
const indexedFiles = 20_000

// volumeOf returns the volume that holds a file. One that the folder does not list is a volume by itself.
func (r *Proofreader) volumeOf(ctx context.Context, e folder.Entry) (*volume, error) {
	r.indexing.Lock()
	defer r.indexing.Unlock()
	if v := r.index[e.Name]; v != nil {
		return v, nil
	}
	index, found := map[string]*volume{}, false
	for v := range volumes(r.entries(ctx, input.BookOf(e.Name))) {
		if len(index) >= indexedFiles && found {
			break
		}
		if len(index) >= indexedFiles {
			clear(index)
		}
		for _, listed := range v.entries {
			index[listed.Name] = v
		}
		found = found || index[e.Name] != nil
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if !found {
		index[e.Name] = &volume{[]folder.Entry{e}}
	}
	r.index = index
	return index[e.Name], nil
}
