package files

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"flag"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"pgregory.net/rapid"
)

// TestMain seeds the property tests, unless the command line gives another seed.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

func TestDecode(t *testing.T) {
	for name, saved := range map[string]string{
		"UTF-8":               "Bär €\nx",
		"mark and CRLF":       "\ufeffBär €\r\nx",
		"decomposed, CR":      "Ba\u0308r €\rx",
		"Windows-1252":        "B\xe4r \x80\nx",
		"UTF-16":              "\xff\xfeB\x00\xe4\x00r\x00 \x00\xac\x20\n\x00x\x00",
		"UTF-16 without mark": "\x00B\x00\xe4\x00r\x00 \x20\xac\x00\n\x00x",
	} {
		if got := Decode([]byte(saved)); got != "Bär €\nx" {
			t.Errorf("%s: got %q", name, got)
		}
	}
	if got := Decode([]byte("äöü\xe4")); got != "äöüä" {
		t.Errorf("one damaged byte gives %q", got)
	}
}

func TestOtherCodePagesAreRefusedNotGarbled(t *testing.T) {
	const western = "Größe für „Bäume“ – l’œuvre créée »ÄÖÜ« ———— …… 5 °C"
	for _, c := range []struct {
		codec   *charmap.Charmap
		text    string
		refused bool
	}{
		{charmap.Windows1252, western, false},
		{charmap.Windows1251, "Война и мир, том первый", true},
		{charmap.Windows1253, "Ιστορία του πολέμου", true},
		{charmap.CodePage850, "Größe für Bäume", true},
		{charmap.Macintosh, "Größe für Bäume", true},
		{charmap.Macintosh, "le père préfère", true},
	} {
		saved, err := c.codec.NewEncoder().String("text\n" + c.text)
		if err != nil {
			t.Fatal(err)
		}
		text, err := ReadText(save(t, saved))
		if c.refused && (err == nil || !strings.Contains(err.Error(), "labels.csv: row 2: ")) || !c.refused && text != "text\n"+c.text {
			t.Errorf("%s: got %q, %v", c.codec, text, err)
		}
	}
}

func save(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "labels.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

var savedTables = map[string]string{
	"plain":              "page,x0,text\np,1,\"a, \"\"b\"\"\"\n",
	"semicolons":         "\ufeffsep=;\r\nPage;X0;Text\r\np;1;a, \"b\"\r\n;;\r\n",
	"tabs, other order":  "text\tnote\tX_0\tPAGE\na, \"b\"\t\t1\tp",
	"title and blanks":   "My \"labels, page 1\n\n page , x0 , text ,\n\n p , 1 , \"a, \"\"b\"\"\" ,\n",
	"two files joined":   "page|x0|text\npage|x0|text\np|1|a, \"b\"\n",
	"index without name": ",page,x0,text\n0,p,1,\"a, \"\"b\"\"\"\n",
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for name, content := range savedTables {
		rows, err := ReadTable(save(t, content), "page", "x0", "text")
		if err != nil || len(rows) != 1 || rows[0].Get("page") != "p" || rows[0].Get("x0") != "1" || rows[0].Get("text") != `a, "b"` ||
			rows[0].Get("label") != "" {
			t.Errorf("%s: got %+v, %v", name, rows, err)
		}
	}
	rows, err := ReadTable(save(t, "a\tb\n\"Ja\" sagte er\t\"two\nrows\"\nc\td"), "a")
	if err != nil || rows[0].Get("a") != `"Ja" sagte er` || rows[1].Line != 4 {
		t.Errorf("got %+v, %v", rows, err)
	}
}

func TestDoubtfulTablesNameRowAndCause(t *testing.T) {
	for content, want := range map[string]string{
		"":                                 "empty",
		"PK\x03\x04":                       "save it as CSV",
		"\x00\x01\x02\x00\x00\x03":         "not a text file",
		"a,b\n":                            "no header row names the columns page, text",
		"title\npage,txt\n":                "row 2: the header lacks the column text",
		"page,text,Text\n":                 "row 1: two columns",
		"page,text\np,a\np,a, b\n":         "row 3: it has 3 cells",
		"page,text\np\n":                   "row 2: it has only 1",
		"page,text\np,\"a\np,b\n":          "row 2: a cell opens a quote",
		"page,text\np,\"a\np,\"b\" or c\n": "row 2: a cell opens a quote",
	} {
		if _, err := ReadTable(save(t, content), "page", "text"); err == nil || !strings.Contains(err.Error(), want) ||
			!strings.Contains(err.Error(), "labels.csv: ") {
			t.Errorf("%q: the error is %v, want %q", content, err, want)
		}
	}
}

func TestGuardedTextSurvivesCSV(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := strings.TrimSpace(rapid.StringOf(rapid.SampledFrom([]rune("=+-@'\" ,;\naſ"))).Draw(t, "text"))
		if guarded := Guard(text); guarded != "" && strings.ContainsAny(guarded[:1], "=+-@") {
			t.Fatalf("%q is a formula", guarded)
		}
		var b bytes.Buffer
		if err := csv.NewWriter(&b).WriteAll([][]string{{"page", "text"}, {"p", Guard(text)}}); err != nil {
			t.Fatal(err)
		}
		if rows, err := parseTable(b.String(), []string{"text"}); err != nil || rows[0].Get("text") != text {
			t.Fatalf("%q came back as %+v, %v", text, rows, err)
		}
	})
}

func FuzzTable(f *testing.F) {
	for _, content := range savedTables {
		f.Add([]byte(content))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text := Decode(data)
		if !utf8.ValidString(text) || strings.Contains(text, "\r") {
			t.Fatalf("decoded to %q", text)
		}
		rows, _ := parseTable(text, []string{"page", "text"})
		for i, row := range rows {
			if i > 0 && row.Line <= rows[i-1].Line || row.Line > strings.Count(text, "\n")+1 || !utf8.ValidString(row.Get("text")) {
				t.Fatalf("bad row %+v", row)
			}
		}
	})
}

func TestPrintable(t *testing.T) {
	if got := Printable("ſ\x1b[2J\r\n\u009b\u202e\x9b"); got != "ſ\ufffd[2J  \ufffd\ufffd\ufffd" {
		t.Errorf("got %q", got)
	}
}

func TestNaturalCompare(t *testing.T) {
	sorted := []string{"", "02", "2", "2#2", "2#10", "2a", "10", "99999999999999999999999", "a", "a/2", "a/10", "a-film/1", "B", "b", "c"}
	for i, a := range sorted {
		for j, b := range sorted {
			if got := NaturalCompare(a, b); got != cmp.Compare(i, j) {
				t.Errorf("%q against %q gives %d", a, b, got)
			}
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		names := rapid.SliceOfN(rapid.StringOfN(rapid.SampledFrom([]rune("019aA/#_")), 0, 4, -1), 3, 3).Draw(t, "names")
		slices.SortFunc(names, NaturalCompare)
		if NaturalCompare(names[0], names[2]) > 0 {
			t.Fatalf("the order of %q goes round in a circle", names)
		}
	})
}

func TestWriteAtomicIsWholeOrNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "out.txt")
	failure := errors.New("interrupted")
	attempt := func(text string, outcome error, want string) {
		t.Helper()
		err := WriteAtomic(path, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return cmp.Or(err, outcome)
		})
		got, _ := os.ReadFile(path)
		left, _ := os.ReadDir(filepath.Dir(path))
		if !errors.Is(err, outcome) || string(got) != want || len(left) != min(1, len(want)) {
			t.Errorf("error %v, content %.20q, %d files; want %v and %q", err, got, len(left), outcome, want)
		}
	}
	attempt("half", failure, "")
	attempt("first", nil, "first")
	attempt(strings.Repeat("half", 1e5), failure, "first")
	attempt("second", nil, "second")
}

func TestWriteAtomicNamesTheFileItCannotWrite(t *testing.T) {
	paths := []string{t.TempDir(), filepath.Join(save(t, ""), "below a file")}
	if runtime.GOOS == "linux" {
		paths = append(paths, "/dev/full")
	}
	for _, path := range paths {
		err := WriteAtomic(path, func(w io.Writer) error {
			_, err := w.Write(make([]byte, 1e5))
			return err
		})
		if err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path) {
			t.Errorf("%s: the error is %v", path, err)
		}
	}
}
