package pagelist

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/internal/testkit"
)

func fileOf(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "pages")
	testkit.Check(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

func TestFilesOfEveryKindGiveTheSamePages(t *testing.T) {
	want := []string{"vol 1/0007", "0008#2"}
	for kind, text := range map[string]string{
		"a name a line":        "vol 1/0007\r\n\r\n0008#2\r\n",
		"names with commas":    "vol 1/0007, 0008#2,\n",
		"jq without -r":        "\"vol 1/0007\"\n\"0008#2\"\n",
		"CSV":                  "\ufeffpage,width,accuracy,error\nvol 1/0007,1200,0.7,\n0008#2,,,cut off\n",
		"CSV of two shards":    "page,width\nvol 1/0007,1200\npage,width\n0008#2,1200\n",
		"CSV without a header": "vol 1/0007,1200,0.7,\"speckle;turned\",\n0008#2,,,,cut off\n",
		"rows of words":        "page,id\nvol 1/0007,w1\nvol 1/0007,w2\n0008#2,w1\n",
		"a spreadsheet's":      "accuracy;Page\n0,7;vol 1/0007\n0,5;0008#2\n",
		"a title row":          "Pages to read again, May\n\naccuracy;page\n0,7;vol 1/0007\n0,5;0008#2\n",
		"a sep= line":          "sep=;\r\npage;accuracy\r\nvol 1/0007;0,7\r\n0008#2;0,5\r\n",
		"sep= and names":       "sep=,\nvol 1/0007\n0008#2\n",
		"sep= with bars":       "sep=|\nwidth|page\n1|vol 1/0007\n2|0008#2\n",
		"tabs":                 "width\tpage\n1200\tvol 1/0007\n1200\t0008#2\n",
		"a table":              "page        width  problems\nvol 1/0007  1200   speckle, turned\n0008#2      -      -\n",
		"part of a table":      "vol 1/0007  1200   speckle, turned\n0008#2      -      -\n",
		"JSON lines":           `{"page":"vol 1/0007","accuracy":null}` + "\n" + `{"page":"0008#2"}`,
		"a JSON array":         `[ {"page": "vol 1/0007"}, "0008#2" ]`,
	} {
		list, err := Parse(fileOf(t, text))
		if err != nil || !slices.Equal(list.Names(), want) {
			t.Errorf("%s: %q, %v", kind, list.Names(), err)
		}
	}
}

func TestNamesOnTheCommandLine(t *testing.T) {
	list := testkit.Must(Parse(`0001, 0002,"a, b",0001`))
	if !slices.Equal(list.Names(), []string{"0001", "0002", "a, b"}) || !list.Has("0002") || list.Has("0003") {
		t.Errorf("%q", list.Names())
	}
}

func TestNoListHasAllPages(t *testing.T) {
	var all *List
	if !all.Has("0001") || all.Names() != nil {
		t.Error("the nil list should have every page")
	}
}

func TestParseNamesWhatIsWrong(t *testing.T) {
	for arg, want := range map[string]string{
		"":                          "no page",
		fileOf(t, ""):               "names no page",
		fileOf(t, "page,width\n"):   "names no page",
		"absent.csv":                "absent.csv: there is no such file",
		fileOf(t, `{"width":1}`):    `no "page"`,
		fileOf(t, `{"page":"1"`):    "damaged",
		fileOf(t, "PK\x03\x04rest"): "office document",
	} {
		if _, err := Parse(arg); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v; want %q in it", arg, err, want)
		}
	}
}

func FuzzNamesIn(f *testing.F) {
	f.Add("page,width\n\"a\",1\n")
	f.Add("a  1\n\nb")
	f.Add(`[{"page":"a"}]`)
	f.Fuzz(func(t *testing.T, text string) {
		names, _ := namesIn(text)
		if len(names) > len(text)+1 {
			t.Errorf("%d names in %d bytes", len(names), len(text))
		}
	})
}
