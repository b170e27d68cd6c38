package labels

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strconv"
	"sync/atomic"
	"syscall"
	"time"

	bolt "go.etcd.io/bbolt"
	berrors "go.etcd.io/bbolt/errors"
)

// The errors that callers can test for. Each comes wrapped with the file's path.
var (
	ErrLocked   = errors.New("the store is in use by another Catchword; close that and try again")
	ErrNewer    = errors.New("the store was written by a newer Catchword; update this one")
	ErrDamaged  = errors.New("the store is damaged")
	ErrReadOnly = errors.New("the store cannot be written to")
	ErrNoLocks  = errors.New("this disk has no file locks, so two writers could ruin the store; " +
		"keep it on another disk with --store, or have the disk mounted with flock. Commands that only read work as it is")
)

// lockWait lets a short command finish, and still answers within two seconds.
const (
	lockWait  = 1200 * time.Millisecond
	retryWait = 200 * time.Millisecond // at least, for the second lock that a writer takes
)

// A Store is an open store.
type Store struct {
	path     string
	db       *bolt.DB
	snapshot *snapshot   // instead of db, on a disk without locks
	damaged  atomic.Bool // once set, nothing more is written
	backups  backups
	author   atomic.Pointer[string]
}

// Open opens a store for writing, and makes it if there is none. It returns
// ErrReadOnly if the file or its folder cannot be written to, and ErrNoLocks on a disk without locks.
func Open(path string) (*Store, error) {
	deadline := time.Now().Add(lockWait)
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		if err := create(path); err != nil {
			return nil, explain(path, asReadOnly(err))
		}
	}
	// Opening for writing trusts the file's list of free pages, so look first.
	s, err := OpenReadOnly(path)
	if err != nil {
		return nil, err
	}
	if s.snapshot != nil {
		return nil, explain(path, ErrNoLocks)
	}
	if err := s.db.Close(); err != nil {
		return nil, explain(path, err)
	}
	s.db, err = bolt.Open(path, 0, &bolt.Options{Timeout: max(time.Until(deadline), retryWait), OpenFile: openExisting})
	if err != nil {
		return nil, explain(path, asReadOnly(err))
	}
	return s, nil
}

// OpenReadOnly opens a store that other readers may have open too, and writes
// nothing, not even beside it. It returns fs.ErrNotExist if there is none.
func OpenReadOnly(path string) (*Store, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a file, so it cannot be a store", path)
	case info.Size() == 0:
		return nil, explain(path, fmt.Errorf("%w: the file is empty", ErrDamaged))
	}
	s := &Store{path: path}
	err = guard(func() (err error) {
		s.db, err = bolt.Open(path, 0, &bolt.Options{ReadOnly: true, Timeout: lockWait})
		return err
	})
	if lacksLocks(err) {
		s.snapshot, err = takeSnapshot(path)
		if err != nil {
			return nil, explain(path, err)
		}
		return s, nil
	}
	if err != nil {
		var system syscall.Errno
		if !errors.Is(err, berrors.ErrTimeout) && !errors.As(err, &system) && !errors.Is(err, ErrDamaged) {
			err = fmt.Errorf("%w, or is not a store: %w", ErrDamaged, err)
		}
		return nil, explain(path, err)
	}
	if err := s.view(verify); err != nil {
		return nil, errors.Join(err, s.db.Close())
	}
	return s, nil
}

func openExisting(name string, flag int, perm fs.FileMode) (*os.File, error) {
	return os.OpenFile(name, flag&^os.O_CREATE, perm)
}

// create makes an empty store under another name and then gives it its own,
// so that no crash leaves half of one.
func create(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	draft := draftName(path)
	defer discard(draft)
	db, err := bolt.Open(draft, 0o666, nil)
	if lacksLocks(err) {
		return ErrNoLocks
	}
	if err != nil {
		return err
	}
	err = db.Update(func(tx *bolt.Tx) error {
		for _, name := range buckets {
			if _, err := tx.CreateBucket(name); err != nil {
				return err
			}
		}
		return tx.Bucket(metaBucket).Put(formatKey, []byte(strconv.Itoa(firstFormat)))
	})
	if err := errors.Join(err, db.Close()); err != nil {
		return err
	}
	if err := publish(draft, path); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil // another process was quicker
}

// Path is the store's file.
func (s *Store) Path() string { return s.path }

// Close releases the store, after backing it up if it has changed. A backup
// that cannot be made is no error, for all changes are in the store: see
// [Store.BackupError].
func (s *Store) Close() error {
	if s.snapshot != nil {
		return nil
	}
	s.finishBackups()
	return explain(s.path, s.db.Close())
}

func (s *Store) view(read func(*bolt.Tx) error) error {
	return s.note(guard(func() error { return s.db.View(read) }))
}

// update commits a change that is worth a backup.
func (s *Store) update(write func(*bolt.Tx) error) error {
	changed, err := s.commit(write)
	if changed {
		s.backUpIfDue()
	}
	return err
}

func (s *Store) commit(write func(*bolt.Tx) error) (changed bool, err error) {
	if s.snapshot != nil {
		return false, explain(s.path, ErrReadOnly)
	}
	if s.damaged.Load() {
		return false, explain(s.path, ErrDamaged)
	}
	switch err := guard(func() error { return s.db.Update(write) }); {
	case err == nil || errors.Is(err, errUnchanged):
		return err == nil, nil
	case errors.Is(err, ErrNothingToDo):
		return false, err
	default:
		return false, s.note(fmt.Errorf("not saved: %w", err))
	}
}

func (s *Store) note(err error) error {
	if errors.Is(err, ErrDamaged) {
		s.damaged.Store(true)
	}
	return explain(s.path, err)
}

// guard turns into an error the panic with which bbolt meets a bad page, and
// the fault of reading a mapped file that has been cut short.
func guard(f func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", ErrDamaged, cause)
		}
	}()
	return f()
}

func asReadOnly(err error) error {
	// Windows has errors of its own for a locked card or disc, and for a share that may only be read.
	const writeProtect, networkAccessDenied = syscall.Errno(19), syscall.Errno(65)
	isProtected := runtime.GOOS == "windows" && (errors.Is(err, writeProtect) || errors.Is(err, networkAccessDenied))
	if isProtected || errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS) {
		return fmt.Errorf("%w: %w", ErrReadOnly, errors.Unwrap(err))
	}
	return err
}

// explain names the file, and puts this package's errors in place of bbolt's.
func explain(path string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, berrors.ErrTimeout):
		err = ErrLocked
	case errors.Is(err, berrors.ErrDatabaseReadOnly):
		err = ErrReadOnly
	}
	return fmt.Errorf("%s: %w", path, err)
}
