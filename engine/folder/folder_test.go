package folder

import (
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"catchword/engine/folder/internal/listing"
	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/pairing"
	"catchword/internal/testkit"
)

func TestBoxesAreScaledToTheImage(t *testing.T) {
	s := sheets(t, open(t, collection(t, "1.hocr", "1.png="+picture(50, 100)), Options{}))[0]
	if s.Page.Width != 50 || s.Page.Boxes[0].Rect != image.Rect(5, 10, 15, 20) {
		t.Errorf("the page is %d wide and its word at %v", s.Page.Width, s.Page.Boxes[0].Rect)
	}
}

func TestTheImageThatFitsIsPreferred(t *testing.T) {
	small := picture(30, 30)
	root := collection(t, "a.hocr>b.png", "a.png="+small, "b.png", "b.txt", "c.hocr", "c.tif="+small, "c.jpg", "d.txt", "d.tif=", "d.jpg")
	expect(t, "pages", summary(root, sheets(t, open(t, root, Options{}))), "a|a.hocr|b.png", "b|b.txt|b.png", "c|c.hocr|c.jpg",
		"d|d.txt|d.jpg")
}

func TestABrokenImageDoesNotFailItsOCR(t *testing.T) {
	s := sheets(t, open(t, collection(t, "1.hocr", "1.png=junk"), Options{}))[0]
	if _, err := s.Scan(); s.Err != nil || s.ImageErr == nil || err == nil || len(s.Page.Boxes) != 1 {
		t.Errorf("the errors are %v, %v and %v", s.Err, s.ImageErr, err)
	}
	if _, err := sheets(t, open(t, collection(t, "1.hocr"), Options{}))[0].Picture(); !errors.Is(err, errNoImage) {
		t.Errorf("without an image the error is %v", err)
	}
}

func TestOptionsReadOnlyTheirFolders(t *testing.T) {
	root := collection(t, "9.jpg", "9.hocr", "x/a/1.jpg", "x/a/1.hocr", "y/a/1.hocr", "y/a/1.jpg", "y/a/2.hocr>../../9.jpg",
		"y/.catchword-output=")
	expect(t, "both", summary(root, sheets(t, open(t, root, Options{Images: "x", OCR: filepath.Join(root, "y")}))),
		"a/1|y/a/1.hocr|x/a/1.jpg", "a/2|y/a/2.hocr|-")
	x := filepath.Join(root, "x")
	expect(t, "--ocr", summary(root, sheets(t, open(t, x, Options{OCR: x}))), "a/1|x/a/1.hocr|x/a/1.jpg")
	expect(t, "--images", summary(root, sheets(t, open(t, x, Options{Images: filepath.Join(root, "y")}))), "a/1|x/a/1.hocr|y/a/1.jpg")
	if n := open(t, filepath.Join(root, "y"), Options{}).Count(t.Context()); n != 2 {
		t.Errorf("an output folder that is given has %d pages", n)
	}
	for flag, o := range map[string]Options{
		"--ocr": {OCR: "nowhere"}, "--images": {Images: "9.jpg"}, "--files": {Files: "x"}, "no such run": {Run: "z"},
	} {
		if _, err := Open(t.Context(), root, o); err == nil || !strings.Contains(err.Error(), flag) {
			t.Errorf("%+v gives %v", o, err)
		}
	}
}

func TestTwoFilesOfOnePageAreTwoRuns(t *testing.T) {
	root := collection(t, "1.hocr", "1.txt", "1.jpg")
	f := open(t, root, Options{})
	expect(t, "runs", runNames(f), ".", "*.txt")
	if notes := f.Notes(); len(notes) != 1 || !strings.Contains(notes[0], "--run '*.txt'") {
		t.Errorf("the notes are %q", notes)
	}
	expect(t, "pages", summary(root, sheets(t, open(t, root, Options{Run: "*.txt"}))), "1|1.txt|1.jpg")
	e, _ := f.Find(t.Context(), "1")
	if plain, ok := e.In("*.txt"); !ok || plain.Read(t.Context())[0].Page.Text() != "some words" {
		t.Errorf("In gives %+v", plain)
	}
}

func TestOneFile(t *testing.T) {
	root := collection(t, "a/1.hocr", "a/1.txt", "a/1.jpg", "a/2.hocr", "a/README.txt", "a/other.xml=<x/>",
		"b/images/1.tif", "b/alto/1.xml", "b/alto/2.xml", "c/ocr/v/1.hocr", "c/images/v/1.tif")
	for file, want := range map[string]string{
		"a/1.hocr":       "1|a/1.hocr|a/1.jpg",
		"a/1.txt":        "1|a/1.txt|a/1.jpg",
		"a/1.jpg":        "1|a/1.hocr|a/1.jpg",
		"a/other.xml":    "other|a/other.xml|-|failed",
		"b/alto/1.xml":   "1|b/alto/1.xml|b/images/1.tif",
		"b/images/1.tif": "1|b/alto/1.xml|b/images/1.tif",
		"c/ocr/v/1.hocr": "1|c/ocr/v/1.hocr|c/images/v/1.tif",
	} {
		expect(t, file, summary(root, sheets(t, open(t, filepath.Join(root, file), Options{}))), want)
	}
	f := open(t, filepath.Join(root, "b/alto/1.xml"), Options{})
	if f.Root != filepath.Join(root, "b") {
		t.Errorf("the collection of a run's file is %s", f.Root)
	}
	second, _ := f.Beside(filepath.Join(root, "b/alto/2.xml"))
	expect(t, "beside", summary(root, sheets(t, second)), "2|b/alto/2.xml|-")
	if _, ok := f.Beside(filepath.Join(root, "a/1.hocr")); ok {
		t.Error("Beside accepts a file in another folder")
	}
}

func TestALongSeriesIsJudgedByASample(t *testing.T) {
	count := func(content func(i int) string) int {
		specs := []string{"info.xml=<info/>", "p7a.xml=<info/>"}
		for i := range 120 {
			specs = append(specs, fmt.Sprintf("p%d.xml%s", 1000+i, content(i)))
		}
		return open(t, collection(t, specs...), Options{}).Count(t.Context())
	}
	strayIf := func(stray func(i int) bool) func(int) string {
		return func(i int) string { return map[bool]string{true: "=<mix/>"}[stray(i)] }
	}
	if n := count(strayIf(func(i int) bool { return i == 5 })); n != 120 {
		t.Errorf("a series of OCR files gives %d pages: its files were opened, or the strays beside it were not", n)
	}
	if n := count(strayIf(func(i int) bool { return i%2 == 1 })); n != 60 {
		t.Errorf("OCR files and sidecars in turn give %d pages", n)
	}
}

func TestLinks(t *testing.T) {
	root, outside := collection(t, "a/1.hocr", "b/1.hocr"), collection(t, "1.hocr")
	for link, target := range map[string]string{
		root + "/a/self": ".", root + "/a/up": "..", root + "/a/top": "../..", root + "/a/b": "../b", root + "/b/a": "../a",
		root + "/knot": "knot",
		root + "/c":    outside, root + "/d": outside, outside + "/back": root, outside + "/round": outside,
		root + "/e.hocr": "nowhere", root + "/f.hocr": "f.hocr", root + "/g.hocr": "a/1.hocr",
	} {
		if err := os.Symlink(target, link); err != nil {
			testkit.SkipOutsideCI(t, err)
		}
	}
	expect(t, "pages", summary(root, sheets(t, open(t, root, Options{}))),
		"a/1|a/1.hocr|-", "b/1|b/1.hocr|-", "c/1|c/1.hocr|-", "d/1|d/1.hocr|-", "e|e.hocr|-|failed", "f|f.hocr|-|failed", "g|g.hocr|-")
}

func TestAFolderThatVanishesIsAFailedPage(t *testing.T) {
	var specs []string
	for i := range 2 * listing.FewFolders {
		specs = append(specs, fmt.Sprintf("%d/1.hocr", i))
	}
	root := collection(t, specs...)
	f := open(t, root, Options{})
	testkit.Check(t, os.RemoveAll(filepath.Join(root, "50")))
	if all := sheets(t, f); len(all) != len(specs) || all[50].Name != "50" || !errors.Is(all[50].Err, os.ErrNotExist) {
		t.Errorf("the pages are %v", summary(root, all))
	}
}

func TestLists(t *testing.T) {
	root := collection(t, "images/1.tif", "images/2.tif", "alto/1.xml", "alto/2.xml", "README.txt")
	list := filepath.Join(t.TempDir(), "list")
	write(t, list, "\ufeff./alto/2.xml\r\n\r\nimages/2.tif\r\nREADME.txt\r\nalto\r\n"+filepath.Join(root, "images/1.tif")+"\r\ngone.hocr\r\n"+
		"mine\talto/1.xml\timages/2.tif\t1700\r\nbad\talto/1.xml\t\tsoon\r\n")
	f := open(t, root, Options{Files: list})
	all := sheets(t, f)
	expect(t, "pages", summary(root, all),
		"2|alto/2.xml|images/2.tif", "1|alto/1.xml|images/1.tif", "gone|gone.hocr|-|failed", "mine|alto/1.xml|images/2.tif", "list:9|-|-|failed")
	if e, ok := f.Find(t.Context(), "mine"); !ok || e.Year != 1700 {
		t.Errorf("Find gives %+v", e)
	}
}

func TestAListAsASpreadsheetSavesIt(t *testing.T) {
	root := collection(t, "a.hocr", "b.png", "c.hocr")
	list := filepath.Join(t.TempDir(), "pairs.tsv")
	write(t, list, "\"Year\"\t Image \tPage\tOCR\r\"1650\"\tb.png\tone\t\"a.hocr\"\r\n\"\"\t\ttwo\tc.hocr\r")
	all := sheets(t, open(t, root, Options{Files: list}))
	expect(t, "pages", summary(root, all), "one|a.hocr|b.png", "two|c.hocr|-")
	if all[0].Page.Year != 1650 {
		t.Errorf("the year is %d", all[0].Page.Year)
	}
}

func TestAWrittenListNeedsNoListing(t *testing.T) {
	root := collection(t, "images/a\tb.tif", "alto/a\tb.xml", `images/"q".tif`)
	var list strings.Builder
	testkit.Check(t, open(t, root, Options{}).WriteList(t.Context(), &list))
	moved := root + " moved"
	testkit.Check(t, os.Rename(root, moved))
	write(t, root+".list", list.String())
	f := open(t, moved, Options{Files: root + ".list"})
	got := summary(moved, sheets(t, f))
	slices.Sort(got)
	expect(t, "pages", got, `"q"|-|images/"q".tif`, "a\tb|alto/a\tb.xml|images/a\tb.tif")
	if n := f.finder.Listings.Len(); n != 0 {
		t.Errorf("%d folders were listed", n)
	}
}

func TestStampFollowsTheFiles(t *testing.T) {
	root := collection(t, "1.hocr", "1.png")
	e, _ := open(t, root, Options{}).Find(t.Context(), "1")
	stamps := []string{e.Stamp()}
	for _, path := range []string{e.OCR, e.Image} {
		write(t, path, "changed")
		stamps = append(stamps, e.Stamp())
	}
	if len(slices.Compact(slices.Clone(stamps))) != 3 || e.Stamp() != stamps[2] {
		t.Errorf("the stamps are %q", stamps)
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	n := 0
	for range open(t, collection(t, "1.hocr", "2.hocr"), Options{}).Entries(ctx) {
		n++
		cancel()
	}
	if n != 1 {
		t.Errorf("%d entries came", n)
	}
}

func TestManyPagesPairedByMentionOrNumber(t *testing.T) {
	var specs []string
	for i := range pairing.TrustedMentions + 50 {
		specs = append(specs, fmt.Sprintf("ocr%d.hocr>scan%d.png", i, i), fmt.Sprintf("scan%d.png=", i))
	}
	n := 0
	for e := range open(t, collection(t, specs...), Options{}).Entries(t.Context()) {
		if e.Name != fmt.Sprint("ocr", n) || names.Base(e.Image) != fmt.Sprintf("scan%d.png", n) {
			t.Fatalf("entry %d is %+v", n, e)
		}
		n++
	}
}

// However files are strewn about, no two pages share a name, each can be
// found, and an image beside OCR of its own name is never lost.
func TestAnyLayout(t *testing.T) {
	folders := rapid.SliceOfN(rapid.SampledFrom([]string{
		"a", "A", "b", "images", "alto", "ocr-frk", "truth", "thumbs", "a_tif", "a_alto", "b_tif", "b_alto", "1",
	}), 0, 3)
	stems := rapid.SampledFrom([]string{"1", "01", "p1", "2", "1#2", "image", "a"})
	kinds := rapid.SampledFrom([]string{".hocr", ".xml", ".txt", ".gt.txt", ".png", ".tif"})
	rapid.Check(t, func(r *rapid.T) {
		var specs []string
		for range rapid.IntRange(0, 12).Draw(r, "files") {
			specs = append(specs, filepath.Join(append(folders.Draw(r, "folder"), stems.Draw(r, "stem")+kinds.Draw(r, "kind"))...))
		}
		root := collection(t, specs...)
		f := open(t, root, Options{})
		seen := map[string]bool{}
		for e := range f.Entries(t.Context()) {
			if found, _ := f.Find(t.Context(), e.Name); found.OCR != e.OCR || found.Image != e.Image {
				r.Fatalf("in %q, %+v is found as %+v", specs, e, found)
			}
			for _, s := range e.Read(t.Context()) {
				if seen[s.Name] {
					r.Fatalf("in %q, two pages are called %s", specs, s.Name)
				}
				seen[s.Name] = true
			}
		}
	})
}

// BenchmarkLargeCollection has 100,000 pages. Its files are empty, since
// listing does not open them.
func BenchmarkLargeCollection(b *testing.B) {
	const pages = 100_000
	for _, layout := range []struct{ name, ocr, image string }{
		{"flat", "%[2]d.hocr", "%[2]d.jpg"},
		{"siblings", "hocr/%06[2]d.hocr", "images/%06[2]d.jpg"},
		{"nested", "book%d/%d.hocr", "book%d/%d.jpg"},
	} {
		b.Run(layout.name, func(b *testing.B) {
			root := b.TempDir()
			for i := range pages {
				write(b, filepath.Join(root, fmt.Sprintf(layout.ocr, i/250, i)), "")
				write(b, filepath.Join(root, fmt.Sprintf(layout.image, i/250, i)), "")
			}
			b.Run("first", func(b *testing.B) {
				for b.Loop() {
					for range open(b, root, Options{}).Entries(b.Context()) {
						break
					}
				}
			})
			b.Run("all", func(b *testing.B) {
				var f *Folder
				for b.Loop() {
					f = open(b, root, Options{})
					if f.Count(b.Context()) != pages {
						b.Fatal("pages are missing")
					}
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N)/pages, "µs/page")
				var memory runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&memory)
				b.ReportMetric(float64(memory.HeapAlloc)/1e6, "MB-held")
				runtime.KeepAlive(f)
			})
		})
	}
}

func TestTheEntriesAroundABookLeaveOutOtherBooks(t *testing.T) {
	f := open(t, collection(t, "a/1.hocr", "b/1.hocr", "b/2/1.hocr", "b/3.hocr", "c/d/1.hocr", "c/e/1.hocr"), Options{})
	const all = "a/1 b/1 b/2/1 b/3 c/d/1 c/e/1"
	for book, want := range map[string]string{"": all, "b": "b/1 b/2/1 b/3", "c/e": "c/e/1", "c/none": "c/d/1 c/e/1", "none": all} {
		var got []string
		for e := range f.EntriesAround(t.Context(), book) {
			got = append(got, e.Name)
		}
		expect(t, "around "+book, got, strings.Fields(want)...)
	}
}
