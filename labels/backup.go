package labels

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	bolt "go.etcd.io/bbolt"
)

const (
	backupEvery = 5 * time.Minute
	keptNewest  = 3 // backups kept whatever their age
	keptDays    = 5 // earlier days of work whose last backup is kept
	timeLayout  = "2006-01-02T15.04.05.000000Z"
	draftEnding = ".part"
)

// backups is the state of a store's rolling backups.
type backups struct {
	mu      sync.Mutex
	last    time.Time // when the last one was started
	behind  bool      // the store has changed since
	closed  bool
	failure error // of the last one that ended
	running sync.WaitGroup
}

// backUpIfDue is called after each change. The first one of a sitting is
// always due, so that there is a backup even if the store is never closed.
func (s *Store) backUpIfDue() {
	b := &s.backups
	b.mu.Lock()
	defer b.mu.Unlock()
	b.behind = time.Since(b.last) < backupEvery
	if b.behind || b.closed {
		return
	}
	b.last = time.Now()
	b.running.Go(func() {
		err := s.backUp()
		b.mu.Lock()
		defer b.mu.Unlock()
		b.failure = err
		b.behind = b.behind || err != nil
	})
}

// BackupError tells why the last backup failed, or is nil if it did not. Backups
// are made in the background and by Close, after which it may still be called.
func (s *Store) BackupError() error {
	s.backups.mu.Lock()
	defer s.backups.mu.Unlock()
	if s.backups.failure == nil {
		return nil
	}
	return fmt.Errorf("your work is in %s, but no backup of it could be made: %w", s.path, s.backups.failure)
}

func (s *Store) finishBackups() {
	b := &s.backups
	b.mu.Lock()
	again := b.closed
	b.closed = true
	b.mu.Unlock()
	b.running.Wait()
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.behind && !again {
		b.failure = s.backUp()
	}
}

// backUp copies the store, and lets older copies go only once the new one has
// proved sound.
func (s *Store) backUp() error {
	if err := os.Mkdir(backupFolder(s.path), 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	name := filepath.Join(backupFolder(s.path), time.Now().UTC().Format(timeLayout)+".db")
	draft := draftName(name)
	defer discard(draft)
	err := writeDraft(draft, func(w io.Writer) error {
		return s.view(func(tx *bolt.Tx) error {
			_, err := tx.WriteTo(w)
			return err
		})
	})
	if err != nil {
		return err
	}
	if err := sound(draft); err != nil {
		return err
	}
	if err := publish(draft, name); err != nil {
		return err
	}
	prune(s.path, name)
	return nil
}

func sound(path string) error {
	s, err := OpenReadOnly(path)
	if err != nil {
		return err
	}
	return s.Close()
}

func backupFolder(path string) string { return path + ".backups" }

type backup struct {
	path string
	made time.Time
}

// listBackups returns a store's backups, newest first, and the drafts that
// killed processes left among them.
func listBackups(path string) (list []backup, drafts []string) {
	entries, _ := os.ReadDir(backupFolder(path)) // no folder, no backups
	for _, e := range slices.Backward(entries) {
		file := filepath.Join(backupFolder(path), e.Name())
		if made, err := time.Parse(timeLayout+".db", e.Name()); err == nil {
			list = append(list, backup{file, made})
		} else if strings.HasSuffix(file, draftEnding) {
			drafts = append(drafts, file)
		}
	}
	return list, drafts
}

// prune thins out the backups. It spares the one just made, which is not the
// newest by name if the clock has been put back.
func prune(path, justMade string) {
	list, drafts := listBackups(path)
	days := 0
	for i := keptNewest; i < len(list); i++ {
		lastOfDay := list[i].made.Format(time.DateOnly) != list[i-1].made.Format(time.DateOnly)
		if lastOfDay && days < keptDays {
			days++
		} else if list[i].path != justMade {
			discard(list[i].path)
		}
	}
	for _, draft := range drafts {
		discard(draft)
	}
}

// Backup finds the newest sound backup of the store at path, and tells when it
// was made. It returns fs.ErrNotExist if there is none.
func Backup(path string) (file string, made time.Time, err error) {
	list, _ := listBackups(path)
	for _, b := range list {
		if sound(b.path) == nil {
			return b.path, b.made.Local(), nil
		}
	}
	return "", time.Time{}, fmt.Errorf("%s has no sound backup: %w", path, fs.ErrNotExist)
}

// Recover sets a damaged store aside under a new name, which it returns, and
// puts a copy of the newest sound backup in its place. If there is no backup,
// the next Open starts an empty store. A store that is not damaged is refused.
func Recover(path string) (aside string, err error) {
	if err := sound(path); err == nil {
		return "", fmt.Errorf("%s is not damaged", path)
	} else if !errors.Is(err, ErrDamaged) {
		return "", err
	}
	// Copy first: a full disk must not leave the collection without a store.
	draft := draftName(path)
	defer discard(draft)
	file, _, noBackup := Backup(path)
	if noBackup == nil {
		if err := writeDraft(draft, func(w io.Writer) error { return copyFile(w, file) }); err != nil {
			return "", explain(path, asReadOnly(err))
		}
	}
	aside = path + ".damaged-" + time.Now().UTC().Format(timeLayout)
	if err := publish(path, aside); err != nil {
		return "", explain(path, asReadOnly(err))
	}
	if noBackup != nil {
		return aside, nil
	}
	return aside, explain(path, publish(draft, path))
}

func copyFile(w io.Writer, path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, f)
	return errors.Join(err, f.Close())
}

func draftName(path string) string { return path + "." + rand.Text()[:8] + draftEnding }

func discard(path string) { _ = os.Remove(path) }

func writeDraft(draft string, write func(io.Writer) error) error {
	f, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(write(f), f.Sync(), f.Close())
}

// publish renames a file, but returns fs.ErrExist rather than replace another.
func publish(from, to string) error {
	err := os.Link(from, to)
	if err == nil {
		err = os.Remove(from)
	} else if _, taken := os.Lstat(to); taken == nil {
		return fs.ErrExist
	} else {
		err = os.Rename(from, to) // FAT and some network disks have no links
	}
	// The new name must outlast a power cut. Not every system can sync a folder.
	if dir, failed := os.Open(filepath.Dir(to)); failed == nil {
		_, _ = dir.Sync(), dir.Close()
	}
	return err
}
