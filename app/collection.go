package app

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"sync"
	"sync/atomic"

	"catchword/engine/folder"
	"catchword/engine/lexicon"
	"catchword/labels"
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

	Write  bool // open the store for writing, and make it if there is none
	Resume bool // read the run that [Collection.Reopen] last chose
}

func (o Options) jobs() int {
	if o.Jobs > 0 {
		return o.Jobs
	}
	return runtime.GOMAXPROCS(0)
}

func (o Options) openFolder(ctx context.Context, path string) (*folder.Folder, error) {
	f, err := folder.Open(ctx, path, folder.Options{Images: o.Images, OCR: o.OCR, Run: o.Run, Files: o.Files})
	if errors.Is(err, folder.ErrNoSuchRun) {
		err = WrongCall("%w", err)
	}
	return f, err
}

// A Collection is an open folder of scans and OCR files, with its store.
type Collection struct {
	path    string
	options Options
	folder  *folder.Folder
	store   *labels.Store // nil if it only reads and there is none
	lexicon *lexicon.Set  // without the curator's words

	models  atomic.Pointer[models]
	version atomic.Uint64 // grows with each edit and change of models
	editing sync.Mutex    // held from reading the store to writing what follows from it

	cache     *diskCache // nil if pages are not cached
	recent    recent
	catalogue catalogue
	results   []*Summary // the worst pages of Options.Results
}

// Open opens a folder, or one file as a collection of its own pages. It does
// not list the pages, so it is quick whatever their number.
func Open(ctx context.Context, path string, o Options) (*Collection, error) {
	f, err := o.openFolder(ctx, path)
	if err != nil {
		return nil, err
	}
	c, err := open(ctx, path, f, o)
	if err != nil || !o.Resume || o.Run != "" || o.OCR != "" {
		return c, err
	}
	// A remembered run that has since been deleted is no reason not to open.
	if o.Run = c.Setting(runSetting); o.Run != "" && o.Run != f.Run {
		if f, err := o.openFolder(ctx, path); err == nil {
			c.folder, c.options = f, o
		}
	}
	return c, nil
}

func open(ctx context.Context, path string, f *folder.Folder, o Options) (*Collection, error) {
	c := &Collection{path: path, options: o, folder: f}
	c.recent.init()
	c.catalogue.init()
	if !o.Shard.given() {
		c.cache = openDiskCache()
	}
	var err error
	if c.lexicon, err = loadLexicon(o); err != nil {
		return nil, err
	}
	if o.Results != "" {
		if c.results, err = readResults(ctx, o.Results); err != nil {
			return nil, err
		}
	}
	if c.store, err = openStore(f.Root, o); err != nil {
		return nil, err
	}
	if err := c.loadModels(); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

func loadLexicon(o Options) (*lexicon.Set, error) {
	return lexicon.Load(lexicon.Options{Lists: o.Lexicons, Patterns: o.Patterns, CacheDir: cacheDir("lexicons")})
}

const runSetting = "run"

// Reopen closes the collection and opens it again on another run, which it
// remembers. With the name "" it keeps the run and only looks at the files
// afresh. Labels and transcriptions carry over. If the run cannot be opened,
// c stays open.
func (c *Collection) Reopen(ctx context.Context, run string) (*Collection, error) {
	o := c.options
	if run != "" {
		o.Run, o.OCR = run, ""
	}
	f, err := o.openFolder(ctx, c.path)
	if err != nil {
		return nil, err
	}
	if err := c.SetSetting(runSetting, o.Run); err != nil {
		return nil, err
	}
	if err := c.Close(); err != nil {
		return nil, err
	}
	return open(ctx, c.path, f, o)
}

// Close stops the survey and releases the store. There is nothing to save.
func (c *Collection) Close() error {
	c.catalogue.stop()
	if c.store == nil {
		return nil
	}
	return c.store.Close()
}

// Root is the collection's folder.
func (c *Collection) Root() string { return c.folder.Root }

// Title is the folder's own name.
func (c *Collection) Title() string { return filepath.Base(c.folder.Root) }

// Runs lists the OCR readings and truth folders that were found, and names the
// one that is being read.
func (c *Collection) Runs() (runs []Run, current string) { return c.folder.Runs, c.folder.Run }

// Notes says what was chosen where the folder was ambiguous. Listing the pages
// may add to them.
func (c *Collection) Notes() []string { return append(c.storeNotes(), c.folder.Notes()...) }

func (c *Collection) storeNotes() []string {
	if c.store != nil || c.options.Store == "" {
		return nil
	}
	return []string{"there is no store at " + c.options.Store + ", so no labels were used"}
}

// Setting returns what [Collection.SetSetting] stored, or "" if it cannot.
func (c *Collection) Setting(key string) string {
	if c.store == nil {
		return ""
	}
	value, _ := c.store.Setting(key)
	return value
}

// SetSetting stores something that is not undone, such as the last page shown
// or a half-typed line. An empty value deletes it.
func (c *Collection) SetSetting(key, value string) error {
	if err := c.writable(); err != nil {
		return err
	}
	return c.store.SetSetting(key, value)
}

func (c *Collection) writable() error {
	if !c.options.Write {
		return fmt.Errorf("%s was opened for reading only", c.path)
	}
	return nil
}
