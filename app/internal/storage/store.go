package storage

import (
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"catchword/engine/files"
	"catchword/labels"
)

// A Store is a collection's open store. Reading one that does not exist gives
// empty results, and writing one that was opened for reading is an error.
type Store struct {
	db      *labels.Store // nil if there is none
	options Options
	edits   *atomic.Uint64
	admits  func(name string) bool // nil for all pages
}

// Within returns a view of the store that lists only some of its pages.
func (s *Store) Within(admits func(name string) bool) *Store {
	view := *s
	view.admits = admits
	return &view
}

// Close releases the file.
func (s *Store) Close() error {
	if s.db == nil {
		return nil
	}
	return s.db.Close()
}

// BackupError tells why the last backup failed, also after Close. It is nil if none did.
func (s *Store) BackupError() error {
	if s.db == nil {
		return nil
	}
	return s.db.BackupError()
}

// Notes says what the user should know about the choice of store.
func (s *Store) Notes() []string {
	if s.db != nil || s.options.Store == "" {
		return nil
	}
	return []string{"there is no store at " + s.options.Store + ", so no labels were used"}
}

// CheckWritable returns an error unless the store was opened for writing.
func (s *Store) CheckWritable() error {
	if !s.options.Write {
		return fmt.Errorf("%s was opened for reading only", s.options.Collection)
	}
	return nil
}

// Version grows with each edit, undo and redo since the store was opened.
func (s *Store) Version() uint64 { return s.edits.Load() }

// Do stores an action as one step to undo.
func (s *Store) Do(a labels.Action) error {
	if err := s.CheckWritable(); err != nil {
		return err
	}
	defer s.edits.Add(1)
	return s.db.Do(a)
}

// Merge takes in other copies' work as one step to undo.
func (s *Store) Merge(m labels.Merge) (labels.Merged, error) {
	if err := s.CheckWritable(); err != nil {
		return labels.Merged{}, err
	}
	defer s.edits.Add(1)
	return s.db.Merge(m)
}

// Conflicts lists the conflicts that wait to be settled, on the pages in view.
func (s *Store) Conflicts() ([]labels.Conflict, error) {
	if s.db == nil {
		return nil, nil
	}
	all, err := s.db.Conflicts()
	all = slices.DeleteFunc(all, func(c labels.Conflict) bool { return s.admits != nil && !s.admits(c.Mine.Page) })
	slices.SortStableFunc(all, func(a, b labels.Conflict) int { return files.NaturalCompare(a.Mine.Page, b.Mine.Page) })
	return all, err
}

// Records lists what is in use on a page, with who entered it and when.
func (s *Store) Records(name string) ([]labels.Record, error) {
	if s.db == nil {
		return nil, nil
	}
	return s.db.Records(name)
}

// SetAuthor names the curator whose actions follow.
func (s *Store) SetAuthor(name string) {
	if s.db != nil {
		s.db.SetAuthor(name)
	}
}

// Author is the name that new records get, or "" if there is no store.
func (s *Store) Author() string {
	if s.db == nil {
		return ""
	}
	return s.db.Author()
}

// CopyTo makes a new store with the records of some pages, the model in use and some settings.
func (s *Store) CopyTo(path string, pages map[string]bool, settings map[string]string) (err error) {
	to, err := labels.Open(path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, to.Close()) }()
	for key, value := range settings {
		if err := to.SetSetting(key, value); err != nil {
			return err
		}
	}
	if s.db == nil {
		return nil
	}
	only := func(name string) string {
		if pages[name] {
			return name
		}
		return ""
	}
	if _, err := to.Merge(labels.Merge{Name: "Take over earlier work", From: []*labels.Store{s.db}, Rename: only}); err != nil {
		return err
	}
	return s.copyModel(to)
}

func (s *Store) copyModel(to *labels.Store) error {
	id, err := s.CurrentModel()
	if err != nil || id == 0 {
		return err
	}
	infos, err := s.Models()
	if err != nil {
		return err
	}
	file, err := s.Model(id)
	if err != nil {
		return err
	}
	_, err = to.AddModel(infos[id-1].About, file)
	return err
}

// Undo reverses the last action.
func (s *Store) Undo() (labels.Change, error) { return s.step((*labels.Store).Undo) }

// Redo repeats the action that was last undone.
func (s *Store) Redo() (labels.Change, error) { return s.step((*labels.Store).Redo) }

func (s *Store) step(move func(*labels.Store) (labels.Change, error)) (labels.Change, error) {
	if err := s.CheckWritable(); err != nil {
		return labels.Change{}, err
	}
	change, err := move(s.db)
	if err == nil {
		s.edits.Add(1)
	}
	return change, err
}

// History names what Undo and Redo would do, or is "" where there is nothing.
func (s *Store) History() (undo, redo string) {
	if s.db == nil {
		return "", ""
	}
	return s.db.History()
}

// Path is the store's file, or "" if there is none.
func (s *Store) Path() string {
	if s.db == nil {
		return ""
	}
	return s.db.Path()
}

// Counts sums up what is in the store.
func (s *Store) Counts() (labels.Counts, error) {
	if s.db == nil {
		return labels.Counts{}, nil
	}
	return s.db.Counts()
}

// Page returns all that was entered about a page.
func (s *Store) Page(name string) (labels.Entered, error) {
	if s.db == nil {
		return labels.Entered{}, nil
	}
	return s.db.Page(name)
}

// Pages names the pages about which the store holds anything, in
// natural order.
func (s *Store) Pages() ([]string, error) {
	if s.db == nil {
		return nil, nil
	}
	names, err := s.db.Pages()
	if s.admits != nil {
		names = slices.DeleteFunc(names, func(name string) bool { return !s.admits(name) })
	}
	slices.SortFunc(names, files.NaturalCompare)
	return names, err
}

// Each visits what the store holds, page by page in natural order.
func (s *Store) Each(visit func(name string, e labels.Entered) error) error {
	names, err := s.Pages()
	if err != nil {
		return err
	}
	for _, name := range names {
		e, err := s.Page(name)
		if err != nil {
			return err
		}
		if err := visit(name, e); err != nil {
			return err
		}
	}
	return nil
}

// EachIn visits what the store holds about the pages of one book.
func (s *Store) EachIn(book string, visit func(labels.Entered)) error {
	if s.db == nil {
		return nil
	}
	names, err := s.db.PagesIn(book)
	if err != nil {
		return err
	}
	for _, name := range names {
		e, err := s.db.Page(name)
		if err != nil {
			return err
		}
		visit(e)
	}
	return nil
}

// Transcribed lists the finished lines, by page and from the top.
func (s *Store) Transcribed() ([]labels.Truth, error) {
	var done []labels.Truth
	err := s.Each(func(_ string, e labels.Entered) error {
		for _, t := range e.Truths {
			if t.State == labels.Done {
				done = append(done, t)
			}
		}
		return nil
	})
	return done, err
}

// Setting returns what [Store.SetSetting] stored, or "" if it cannot.
func (s *Store) Setting(key string) string {
	if s.db == nil {
		return ""
	}
	value, _ := s.db.Setting(key)
	return value
}

// SetSetting stores something that is not undone, such as the last page shown
// or a half-typed line. An empty value deletes it.
func (s *Store) SetSetting(key, value string) error {
	if err := s.CheckWritable(); err != nil {
		return err
	}
	return s.db.SetSetting(key, value)
}

// CurrentModel returns the number of the model in use, or 0 for the shipped one.
func (s *Store) CurrentModel() (int, error) {
	if s.db == nil {
		return 0, nil
	}
	return s.db.CurrentModel()
}

// Models lists the stored models, oldest first.
func (s *Store) Models() ([]labels.ModelInfo, error) {
	if s.db == nil {
		return nil, nil
	}
	return s.db.Models()
}

// Model returns the file of one of [Store.Models].
func (s *Store) Model(id int) ([]byte, error) { return s.db.Model(id) }

// AddModel stores a model file with its description, and makes it the current one.
func (s *Store) AddModel(about, file []byte) (id int, err error) {
	if err := s.CheckWritable(); err != nil {
		return 0, err
	}
	return s.db.AddModel(about, file)
}

// SetCurrentModel chooses one of [Store.Models], or with 0 the shipped model.
func (s *Store) SetCurrentModel(id int) error {
	if err := s.CheckWritable(); err != nil {
		return err
	}
	return s.db.SetCurrentModel(id)
}
