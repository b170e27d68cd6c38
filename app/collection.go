package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"catchword/app/internal/assess"
	"catchword/app/internal/catalogue"
	"catchword/app/internal/correct"
	"catchword/app/internal/input"
	"catchword/app/internal/models"
	"catchword/app/internal/storage"
	"catchword/engine/folder"
	"catchword/engine/lexicon"
)

// A Collection is an open folder of scans and OCR files, with its store. It
// only joins the parts in app/internal together: each method hands its work to
// one of them.
type Collection struct {
	options   Options
	files     *input.Files
	store     *storage.Store
	models    *models.Registry
	predictor *assess.Predictor
	catalogue *catalogue.Catalogue
	surveyor  *catalogue.Surveyor
	recent    *assess.RecentPages
	pictures  *assess.Pictures
	lines     *assess.LineImages
	editor    *correct.Editor
	proof     *correct.Proofreader
	trial     bool // see [Collection.Trial]
	guard     *storage.Guard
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
	o.Run = c.Setting(runSetting)
	if o.Run != "" && o.Run != f.Run {
		if f, err := o.openFolder(ctx, path); err == nil {
			c.files.Folder, c.options = f, o
		}
	}
	return c, nil
}

func open(ctx context.Context, path string, f *folder.Folder, o Options) (*Collection, error) {
	words, err := loadLexicon(o)
	if err != nil {
		return nil, err
	}
	var results []*Summary
	if o.Results != "" {
		results, err = catalogue.ReadResults(ctx, o.Results)
		if err != nil {
			return nil, err
		}
	}
	store, err := storage.Open(storage.Options{Collection: path, Root: f.Root, Store: o.Store, Write: o.Write})
	if err != nil {
		return nil, err
	}
	c := assemble(path, f, o, store, words)
	c.surveyor.Results = results
	store.SetAuthor(cmp.Or(c.givenName(), loginName()))
	if err := c.models.Load(o.Model, o.Method); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

// assemble makes the parts of a collection and gives each those that it uses.
func assemble(path string, f *folder.Folder, o Options, store *storage.Store, words *lexicon.Set) *Collection {
	var disk *storage.Cache // a shard sees each page once, so it caches nothing
	if !o.sharded() {
		disk = storage.OpenCache()
	}
	c := &Collection{options: o, store: store, catalogue: catalogue.New()}
	c.files = &input.Files{Path: path, Folder: f, Shard: o.Shard, Jobs: o.Jobs, Listed: c.catalogue.Entry}
	c.models = models.NewRegistry(store, words, c.catalogue.Invalidate)
	c.predictor = &assess.Predictor{
		Measurer: &assess.Measurer{
			Cache: disk, Stamps: new(assess.StampFinder), Shelf: assess.NewShelf(), Evidence: o.Evidence, OnLarge: o.OnLarge,
		},
		Store:    store,
		Models:   c.models,
		Readings: assess.NewRunChooser(store, f.Root, o.OCR != "" || o.Run != "" && !o.Resume),
		Settings: assess.Settings{Year: o.Year, Threshold: cmp.Or(o.Threshold, defaultThreshold)},
	}
	c.files.Chosen = c.predictor.Chosen
	c.surveyor = &catalogue.Surveyor{Catalogue: c.catalogue, Files: c.files, Predictor: c.predictor, OnLarge: o.OnLarge}
	if disk != nil {
		c.surveyor.IndexKey = fmt.Sprintf("%q", []string{o.OCR, o.Images, o.Files})
	}
	c.recent = assess.NewRecentPages(c.files, c.predictor, c.catalogue.Update)
	c.pictures = assess.NewPictures(c.recent, disk)
	c.lines = assess.NewLineImages()
	c.editor = &correct.Editor{Store: store, Recent: c.recent, Invalidate: c.catalogue.Invalidate}
	c.proof = correct.NewProofreader(c.files, c.predictor, c.entriesAround)
	c.guard = &storage.Guard{
		Files:   c.files,
		Folders: []string{o.OCR, o.Images},
		Others:  slices.Concat([]string{store.Path(), o.Model, o.Files, o.Results}, o.Lexicons, o.Patterns),
	}
	return c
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
	// Improved readings stand in for those of the present run, and need no other listing.
	improved := run == ImprovedRun && o.Resume
	if improved {
		o = c.options
	}
	f, err := o.openFolder(ctx, c.files.Path)
	if err != nil {
		return nil, err
	}
	if err := c.SetSetting(runSetting, o.Run); err != nil {
		return nil, err
	}
	if run != "" && o.Resume {
		if err := c.preferImproved(improved); err != nil {
			return nil, err
		}
	}
	if err := c.Close(); err != nil {
		return nil, err
	}
	return open(ctx, c.files.Path, f, o)
}

// Close stops the survey and releases the store. There is nothing to save.
func (c *Collection) Close() error {
	c.catalogue.Stop()
	return c.store.Close()
}

// Root is the collection's folder.
func (c *Collection) Root() string { return c.files.Folder.Root }

// Title is the folder's own name.
func (c *Collection) Title() string { return filepath.Base(c.files.Folder.Root) }

// Runs lists the OCR readings and truth folders that were found, and names the
// one that is being read.
func (c *Collection) Runs() (runs []Run, current string) {
	runs, current = c.files.Folder.Runs, c.files.Folder.Run
	if !c.predictor.Readings.Prefers() {
		return runs, current
	}
	if !slices.ContainsFunc(runs, func(r Run) bool { return r.Name == ImprovedRun }) {
		runs = append(slices.Clone(runs), Run{Name: ImprovedRun, Dir: c.predictor.Readings.Dir()})
	}
	return runs, ImprovedRun
}

// Notes says what was chosen where the folder was ambiguous. Listing the pages
// may add to them.
func (c *Collection) Notes() []string {
	return slices.Concat(c.store.Notes(), c.folderNotes(c.files.Folder), c.catalogue.Notes(), c.models.Notes())
}

// folderNotes are a folder's own, but for the one on its runs where improved readings take their place.
func (c *Collection) folderNotes(f *folder.Folder) []string {
	if !c.predictor.Readings.Prefers() {
		return f.Notes()
	}
	return f.NotesBesidesRun()
}

// Basis identifies all that a page's figures depend on, but for its own files and
// what was entered about it.
func (c *Collection) Basis() string { return c.predictor.Basis() }

// WriteList writes the collection's files in page order, for [Options.Files].
func (c *Collection) WriteList(ctx context.Context, w io.Writer) error {
	return c.files.Folder.WriteList(ctx, w)
}
