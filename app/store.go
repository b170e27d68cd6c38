package app

import "catchword/app/internal/storage"

// A StoreError is a store that could not be opened.
type StoreError = storage.StoreError

// StorePath is the store's file, or "" if there is none.
func (c *Collection) StorePath() string { return c.store.Path() }

// BackupError tells why the last backup of the store failed, or is nil if it did not.
// Backups follow edits in the background, and Close makes one, so ask after Close too.
func (c *Collection) BackupError() error { return c.store.BackupError() }

// Counts sums up what is in the store.
func (c *Collection) Counts() (Counts, error) { return c.store.Counts() }

// Transcribed lists the finished lines, by page and from the top.
func (c *Collection) Transcribed() ([]Truth, error) { return c.scopedStore().Transcribed() }

// Setting returns what [Collection.SetSetting] stored, or "" if it cannot.
func (c *Collection) Setting(key string) string { return c.store.Setting(key) }

// SetSetting stores something that is not undone, such as the last page shown
// or a half-typed line. An empty value deletes it.
func (c *Collection) SetSetting(key, value string) error { return c.store.SetSetting(key, value) }
