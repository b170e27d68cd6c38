package reader

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/assets/builtin"
	"catchword/engine/files"
	"catchword/engine/reader/internal/ngram"
	"catchword/internal/testkit"
)

func rewritten(t *testing.T, r *Reader) *Reader {
	path := filepath.Join(t.TempDir(), "book"+Extension)
	testkit.Check(t, files.WriteAtomic(path, r.Write))
	return testkit.Must(Open(path))
}

// The file holds the small random network of internal/network's tests, and a language model of three lines.
func TestFormat1OpensWhole(t *testing.T) {
	const path = "testdata/format1.reader"
	r := testkit.Must(Open(path))
	if string(r.alphabet) != " abcde" || !slices.Equal(r.known, []string{"bad cab"}) || len(readOne(r, set("some print"))) == 0 {
		t.Errorf("it has the characters %q and knows %q, or reads nothing", string(r.alphabet), r.known)
	}
	general := ngram.Model{General: r.language.General}
	afterA, _ := general.Next(general.Start(), 'a')
	if _, log := general.Next(afterA, ' '); log < -1.5 {
		t.Errorf("its language model has lost the word a: %g", log)
	}
	var again bytes.Buffer
	testkit.Check(t, r.Write(&again))
	if !bytes.Equal(again.Bytes(), testkit.Must(os.ReadFile(path))) {
		t.Error("it is written differently")
	}
}

// withManifest returns the file with a text replaced in its manifest.
func withManifest(file []byte, from, to string) []byte {
	var changed bytes.Buffer
	out := zip.NewWriter(&changed)
	for _, m := range testkit.Must(zip.NewReader(bytes.NewReader(file), int64(len(file)))).File {
		data := testkit.Must(io.ReadAll(testkit.Must(m.Open())))
		if m.Name == manifestMember {
			data = bytes.Replace(data, []byte(from), []byte(to), 1)
		}
		testkit.Must(testkit.Must(out.Create(m.Name)).Write(data))
	}
	testkit.Must(0, out.Close())
	return changed.Bytes()
}

func TestADamagedOrNewerFileIsRefusedByName(t *testing.T) {
	good := testkit.Must(os.ReadFile("testdata/format1.reader"))
	flipped := slices.Clone(good)
	flipped[len(flipped)/2] ^= 1
	for cause, bad := range map[string][][]byte{
		"damaged": {
			nil, []byte("words"), good[:len(good)/2], flipped,
			withManifest(good, `"hidden":5`, `"hidden":6`), withManifest(good, `"hidden":5`, `"hidden":-1`), withManifest(good, `abc`, `ab`),
		},
		"install a newer": {withManifest(good, `"version":1`, `"version":2`)},
	} {
		for i, data := range bad {
			path := filepath.Join(t.TempDir(), "bad.reader")
			testkit.Check(t, os.WriteFile(path, data, 0o600))
			if _, err := Open(path); err == nil || !strings.Contains(err.Error(), path) || !strings.Contains(err.Error(), cause) {
				t.Errorf("%s, file %d: %v", cause, i, err)
			}
		}
	}
}

func TestTheShippedReaderIsUnder15MB(t *testing.T) {
	if len(builtin.File) > 15e6 {
		t.Errorf("it has %d bytes", len(builtin.File))
	}
}
