package tessdata

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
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
	for ask, want := range map[string]string{"ita_old": "apt install tesseract-ocr-ita-old", "Greek": "script-grek", "a/b.traineddata": "no such file"} {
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
