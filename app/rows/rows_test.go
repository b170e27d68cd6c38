package rows

import (
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var keys = []string{"page", "problems", "accuracy", "words", "error"}

func sample(out io.Writer, format Format) error {
	w := NewWriter(out, format, keys)
	_ = w.Write("=ſ,1", []string{"skew", "dark border"}, 0.12345678, 7)
	_ = w.Write("b", []string(nil), math.NaN())
	_ = w.Fail("c", errors.New("c.hocr: empty"))
	return w.Flush()
}

func TestFormats(t *testing.T) {
	for format, want := range map[Format]string{
		CSV: "page,problems,accuracy,words,error\n\"'=ſ,1\",skew;dark border,0.123457,7,\nb,,,,\nc,,,,c.hocr: empty\n",
		JSON: `{"page":"=ſ,1","problems":["skew","dark border"],"accuracy":0.123457,"words":7,"error":null}
{"page":"b","problems":[],"accuracy":null,"words":null,"error":null}
{"page":"c","problems":null,"accuracy":null,"words":null,"error":"c.hocr: empty"}
`,
		Table: `page                          accuracy  words  problems                          error
=ſ,1                          0.123     7      skew, dark border
b                             -         -      -
c                             -         -      -                                 c.hocr: empty
`,
	} {
		var got strings.Builder
		if err := sample(&got, format); err != nil || got.String() != want {
			t.Errorf("%s: %v\n%s\nwant\n%s", format, err, got.String(), want)
		}
	}
}

func TestRowsReadBackAlike(t *testing.T) {
	for _, format := range []Format{CSV, JSON} {
		path := filepath.Join(t.TempDir(), "rows")
		if err := WriteFile(path, nil, func(w io.Writer) error { return sample(w, format) }); err != nil {
			t.Fatal(err)
		}
		var got []string
		err := Read(path, keys, func(r Row) bool {
			got = append(got, strings.Join(append(r.List("problems"), r("page"), r("accuracy"), r("error")), "|"))
			return true
		})
		if want := []string{"skew|dark border|=ſ,1|0.123457|", "b||", "c||c.hocr: empty"}; err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: read %q, %v; want %q", format, got, err, want)
		}
		if err := Read(path, []string{"page", "cer"}, func(Row) bool { return true }); !errors.Is(err, errOtherRows) {
			t.Errorf("%s: rows without a key gave %v", format, err)
		}
	}
}

func TestAFailedWriteLeavesTheEarlierFileAndItsMark(t *testing.T) {
	path := filepath.Join(t.TempDir(), "rows")
	if err := WriteFile(path, &Mark{Of: 1}, func(w io.Writer) error { return sample(w, CSV) }); err != nil {
		t.Fatal(err)
	}
	err := WriteFile(path, &Mark{Of: 1}, func(w io.Writer) error { return errors.Join(sample(w, JSON), io.ErrShortWrite) })
	left, _ := os.ReadDir(filepath.Dir(path))
	if _, unfinished := FindShards([]string{path}); !errors.Is(err, io.ErrShortWrite) || unfinished != nil || len(left) != 2 {
		t.Errorf("the write gave %v and left %v, of which merge says %v", err, left, unfinished)
	}
}
