package app

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"

	"catchword/app/internal/catalogue"
	"catchword/app/internal/storage"
	"catchword/app/rows"
	"catchword/engine/folder"
	"catchword/engine/lexicon"
	"catchword/internal/paths"
)

// Options say how to open a collection. The zero value suits a command that
// only reads.
type Options struct {
	Images, OCR string // folders that replace the ones that would be detected
	Run         string // the name of the run to read, if there are several
	Files       string // a list from [Collection.WriteList], so that the folder is not walked
	Results     string // page rows from assess or merge: only their worst pages are listed

	Store    string   // instead of catchword.db in the collection
	Model    string   // a model file, instead of the store's current model
	Method   string   // "paper" or "full": predict with that shipped noise model
	Lexicons []string // word lists
	Patterns []string // files of spelling patterns

	Evidence  Evidence
	Year      int     // of printing, where the files do not say
	Threshold float64 // the accuracy at which a block is sufficient; 0.95 if not set

	Jobs  int // pages to work on at once; all cores if not set
	Shard Shard

	As     string // the curator's name: see [Collection.Curator]
	Write  bool   // open the store for writing, and make it if there is none
	Resume bool   // read the run that [Collection.Reopen] last chose

	// OnLarge, if set, is called when a survey has listed so many pages that their
	// summaries will be most of the heap, and before each scan of many megapixels. A program
	// may then collect garbage sooner. It may be called often, and from several goroutines.
	OnLarge func()
}

// defaultThreshold is the accuracy at which Schneider calls a block sufficient.
const defaultThreshold = 0.95

func (o Options) sharded() bool { return o.Shard.Of > 0 }

func (o Options) openFolder(ctx context.Context, path string) (*folder.Folder, error) {
	f, err := folder.Open(ctx, path, folder.Options{Images: o.Images, OCR: o.OCR, Run: o.Run, Files: o.Files})
	if errors.Is(err, folder.ErrNoSuchRun) {
		err = WrongCall("%w", err)
	}
	if err == nil && !paths.IsDir(path) {
		f.Root = homeOf(path, f.Root)
	}
	return f, err
}

// homeOf is the folder in which the work on a single file is kept. That is the file's own, unless
// it is part of a larger collection that has a store already, and its own folder has none.
func homeOf(file, collection string) string {
	own := filepath.Dir(paths.Absolute(file))
	if storage.Has(collection) && !storage.Has(own) {
		return collection
	}
	return own
}

func loadLexicon(o Options) (*lexicon.Set, error) {
	return lexicon.Load(lexicon.Options{Lists: o.Lexicons, Patterns: o.Patterns, CacheDir: paths.CacheDir("lexicons")})
}

// Results recognises a file of page rows from assess or merge, and returns
// what to open in order to see its worst pages. The folder is "" if the file
// does not say where its pages are, or they are no longer there.
func Results(path string, o Options) (folder string, _ Options, ok bool) {
	if !catalogue.IsResults(path) {
		return "", o, false
	}
	o.Results = path
	m, err := rows.ReadMark(path)
	if err != nil || !paths.Exists(m.Folder) {
		return "", o, true
	}
	o.Images, o.OCR, o.Run = cmp.Or(o.Images, m.Images), cmp.Or(o.OCR, m.OCR), cmp.Or(o.Run, m.Run)
	return m.Folder, o, true
}
