package labels

import (
	"bytes"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"catchword/internal/testkit"
)

// Whatever happens to the file, it is called damaged and left alone, or it
// still has everything and takes further labels.
func TestDamageIsNeverSilent(t *testing.T) {
	path := newPath(t)
	s := open(t, path)
	for i := range 6 {
		check(t, s.Do(labelling(60*i, 50)))
	}
	testkit.Must(s.AddModel([]byte("about"), bytes.Repeat([]byte("model"), 1000)))
	check(t, s.SetSetting("last", "this is lost with bbolt's newer meta page"))
	want, pageSize := everything(s), s.db.Info().PageSize
	check(t, s.Close())
	good := testkit.Must(os.ReadFile(path))
	used := len(bytes.TrimRight(good, "\x00"))

	trials := 2000
	if testing.Short() {
		trials = 200
	}
	random, caught := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range trials {
		bad := slices.Clone(good)
		at := random.IntN(used)
		start := at - at%pageSize
		switch trial % 8 {
		case 0:
			bad = bad[:at]
		case 1:
			clear(bad[start:][:pageSize])
		case 2:
			copy(bad[start:][:pageSize], good[random.IntN(used/pageSize)*pageSize:])
		case 3:
			bad[at] ^= 1 << random.IntN(8)
		default: // where the headers and offsets are
			bad[start+random.IntN(80)] ^= 1 << random.IntN(8)
		}
		check(t, os.WriteFile(path, bad, 0o644))
		s, err := Open(path)
		if err != nil {
			caught++
			if !errors.Is(err, ErrDamaged) || !bytes.Equal(testkit.Must(os.ReadFile(path)), bad) {
				t.Fatalf("trial %d gives %v, or the file was written to", trial, err)
			}
			continue
		}
		s.db.NoSync, s.backups.closed = true, true
		check(t, s.Do(labelling(25, 400)))
		testkit.Must(s.Undo())
		if err := s.view(verify); err != nil || !reflect.DeepEqual(everything(s), want) || len(testkit.Must(s.Model(1))) != 5000 {
			t.Fatalf("trial %d, at byte %d, went unnoticed: %v", trial, at, err)
		}
		check(t, s.Close())
	}
	if caught < trials/4 {
		t.Errorf("only %d of %d trials did any damage", caught, trials)
	}
}

func TestRecoveryTakesTheNewestSoundBackup(t *testing.T) {
	path := newPath(t)
	for i := range 3 {
		s := open(t, path)
		check(t, s.Do(labelling(i, 1)))
		check(t, s.Close())
	}
	if _, err := Recover(path); err == nil {
		t.Fatal("a sound store was set aside")
	}
	list, _ := listBackups(path)
	for _, file := range []string{path, list[0].path} {
		check(t, os.WriteFile(file, []byte("scribble"), 0o644))
	}
	if file, made, err := Backup(path); file != list[1].path || !made.Equal(list[1].made) {
		t.Errorf("the backup on offer is %s, %v", file, err)
	}
	aside := testkit.Must(Recover(path))
	if string(testkit.Must(os.ReadFile(aside))) != "scribble" || testkit.Must(open(t, path).Counts()).Labels != 2 {
		t.Error("the damaged file was not kept, or the backup not put back")
	}
}

func TestRecoveryWithoutABackup(t *testing.T) {
	path := newPath(t)
	check(t, os.WriteFile(path, nil, 0o644))
	if _, _, err := Backup(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("Backup gives %v", err)
	}
	testkit.Must(os.Stat(testkit.Must(Recover(path))))
	check(t, open(t, path).Do(labelling(0, 1)))
}

func TestClosingBacksUpTheLastChange(t *testing.T) {
	path := newPath(t)
	s := open(t, path)
	for i := range 5 {
		check(t, s.Do(labelling(i, 1)))
	}
	check(t, s.Close())
	file, _, err := Backup(path)
	check(t, err)
	if n := testkit.Must(open(t, file).Counts()).Labels; n != 5 {
		t.Errorf("the backup has %d labels", n)
	}
}

func TestBackupsAreThinnedOut(t *testing.T) {
	path := newPath(t)
	check(t, os.Mkdir(backupFolder(path), 0o755))
	name := func(day, hour int) string {
		return filepath.Join(backupFolder(path), time.Date(2020, 1, day, hour, 0, 0, 0, time.UTC).Format(timeLayout)+".db")
	}
	for day := 1; day <= 9; day++ {
		for hour := range 4 {
			check(t, os.WriteFile(name(day, hour), nil, 0o644))
		}
	}
	check(t, os.WriteFile(draftName(name(9, 9)), nil, 0o644))
	prune(path, name(1, 0)) // as if the clock had been put back
	want := []string{name(1, 0), name(4, 3), name(5, 3), name(6, 3), name(7, 3), name(8, 3), name(9, 1), name(9, 2), name(9, 3)}
	if got := testkit.Must(filepath.Glob(filepath.Join(backupFolder(path), "*"))); !slices.Equal(got, want) {
		t.Errorf("left are %q", got)
	}
}
