package tessdata

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/internal/testkit"
)

func write(t *testing.T, path string, data []byte) Model {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, data, 0o666)); err != nil {
		t.Fatal(err)
	}
	return Model{Path: path}
}

func TestFind(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TESSDATA_PREFIX", dir)
	for _, name := range []string{"lat", "osd", "script/Fraktur"} {
		write(t, filepath.Join(dir, "tessdata", name+Extension), nil)
	}
	if got := Installed(); len(got) != 2 || got[0].Name != "lat" || got[1].Name != "script/Fraktur" {
		t.Errorf("Installed() = %v", got)
	}
	own := write(t, filepath.Join(t.TempDir(), "my book"+Extension), nil)
	for ask, want := range map[string]string{"lat": "lat", "Fraktur": "script/Fraktur", own.Path: "my book"} {
		if m, err := Find(ask); err != nil || m.Name != want {
			t.Errorf("Find(%q) = %v, %v; want %q", ask, m, err, want)
		}
	}
	absent := map[string]string{"ita_old": "apt install tesseract-ocr-ita-old", "Greek": "script-grek", "a/b.traineddata": "no such file"}
	for ask, want := range absent {
		if _, err := Find(ask); !errors.Is(err, ErrNotInstalled) || !strings.Contains(err.Error(), want) {
			t.Errorf("Find(%q): %v; want %q in it", ask, err, want)
		}
	}
}

func TestComponent(t *testing.T) {
	parts := map[Kind][]byte{Config: []byte("a"), LSTM: []byte("network"), Version: []byte("1")}
	file := Pack(parts)
	m := write(t, filepath.Join(t.TempDir(), "m"), file)
	for kind, want := range parts {
		if got, err := m.Component(kind); err != nil || string(got) != string(want) {
			t.Errorf("Component(%d) = %q, %v; want %q", kind, got, err, want)
		}
	}
	if _, err := m.Component(LSTMWordDawg); !errors.Is(err, ErrNoComponent) {
		t.Errorf("absent component: %v", err)
	}
	for _, damaged := range [][]byte{nil, file[:50], file[:len(file)-3], []byte("<html>Not Found</html>")} {
		if _, err := write(t, m.Path, damaged).Component(LSTM); !errors.Is(err, errDamaged) || !strings.Contains(err.Error(), m.Path) {
			t.Errorf("%d bytes: %v", len(damaged), err)
		}
	}
}

func TestModelsAreFoundInSubfolders(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TESSDATA_PREFIX", dir)
	write(t, filepath.Join(dir, "ours", "best", "frak2021"+Extension), nil)
	if m, err := Find("ours/best/frak2021"); err != nil || m.Name != "ours/best/frak2021" {
		t.Errorf("in a folder that has models only below it: %v, %v", m, err)
	}
	write(t, filepath.Join(dir, "Fraktur"+Extension), nil)
	if m, err := Find("script/Fraktur"); err != nil || m.Name != "Fraktur" {
		t.Errorf("a script's model where Debian puts it: %v, %v", m, err)
	}
}

func TestAPrefixThatIsGoneIsPassedOver(t *testing.T) {
	t.Setenv("TESSDATA_PREFIX", "")
	usual, _ := installed(t, "fra")
	t.Setenv("TESSDATA_PREFIX", filepath.Join(t.TempDir(), "gone"))
	if m, err := Find("fra"); err != nil || m != usual {
		t.Errorf("%v, %v; want %v", m, err, usual)
	}
	t.Setenv("TESSDATA_PREFIX", t.TempDir())
	if _, err := Find("fra"); !errors.Is(err, ErrNotInstalled) {
		t.Errorf("an empty folder should hide the usual one, as in Tesseract: %v", err)
	}
}

func ship(t *testing.T, content string) {
	before := shippedFile
	shippedFile = content
	t.Cleanup(func() { shippedFile = before })
}

func TestTheShippedModelIsWrittenToTheCache(t *testing.T) {
	cache := t.TempDir()
	t.Setenv("XDG_CACHE_HOME", cache)
	t.Setenv("TESSDATA_PREFIX", t.TempDir())
	ship(t, "first")
	m := testkit.Must(Find(Historical))
	if !strings.HasPrefix(m.Path, cache) || !slices.Equal(Names(), []string{Historical}) || len(Installed()) > 0 {
		t.Errorf("%v, among %v", m, Names())
	}
	write(t, m.Path, []byte("fir"))
	if again := testkit.Must(Find(Historical)); string(testkit.Must(os.ReadFile(again.Path))) != "first" {
		t.Error("a damaged copy was not written again")
	}
	ship(t, "second")
	if testkit.Must(Find(Historical)).Path == m.Path {
		t.Error("two versions share a file")
	}
	t.Setenv("XDG_CACHE_HOME", filepath.Join(m.Path, "below a file"))
	t.Setenv("TMPDIR", t.TempDir())
	if elsewhere, err := Find(Historical); err != nil || !strings.HasPrefix(elsewhere.Path, os.TempDir()) {
		t.Errorf("with a cache that cannot be written: %v, %v", elsewhere, err)
	}
}

func TestTogetherGathersModelsOfSeveralFolders(t *testing.T) {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	one, other := filepath.Join(t.TempDir(), "m"+Extension), filepath.Join(t.TempDir(), "m"+Extension)
	write(t, one, []byte("one"))
	for _, content := range []string{"other", "tuned again"} {
		write(t, other, []byte(content))
		dir, names, err := Together(testkit.Must(Find(one)), testkit.Must(Find(other)))
		testkit.Check(t, err)
		for i, want := range []string{"one", content} {
			if got := testkit.Must(os.ReadFile(filepath.Join(dir, names[i]+Extension))); string(got) != want {
				t.Errorf("%s holds %q, want %q", names[i], got, want)
			}
		}
	}
}
