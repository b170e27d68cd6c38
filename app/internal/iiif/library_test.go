package iiif

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/draw"
	"pgregory.net/rapid"

	"catchword/engine/files"
	"catchword/engine/folder"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/internal/testkit"
)

func coded(img image.Image) string {
	var b bytes.Buffer
	if err := png.Encode(&b, img); err != nil {
		panic(err)
	}
	return b.String()
}

// slope is an image whose red grows to the right, and whose green downwards, so that a pixel tells where it is from.
func slope(width, height int) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			img.SetRGBA(x, y, color.RGBA{uint8(255 * x / width), uint8(255 * y / height), 0, 255})
		}
	}
	return img
}

func resized(img image.Image, r image.Rectangle, size image.Point) *image.RGBA {
	to := image.NewRGBA(image.Rectangle{Max: size})
	draw.NearestNeighbor.Scale(to, to.Rect, img, r, draw.Src, nil)
	return to
}

func wantImage(t *testing.T, dir string, want image.Image) {
	t.Helper()
	got := testkit.Must(raster.Decode(testkit.Must(filepath.Glob(filepath.Join(dir, "0001.[jp]*")))[0], 0))
	size, wrong := want.Bounds().Size(), 0
	if got.Bounds().Size() != size {
		t.Fatalf("the image is %v, want %v", got.Bounds().Size(), size)
	}
	for i := range size.X * size.Y {
		r, g, b, _ := got.At(i%size.X, i/size.X).RGBA()
		wr, wg, wb, _ := want.At(i%size.X, i/size.X).RGBA()
		if max(max(r, wr)-min(r, wr), max(g, wg)-min(g, wg), max(b, wb)-min(b, wb)) > 12<<8 {
			wrong++
		}
	}
	if wrong > 2*(size.X+size.Y) { // JPEG blurs an edge
		t.Errorf("%d pixels are wrong", wrong)
	}
}

func wantNote(t *testing.T, r Result, parts ...string) {
	t.Helper()
	if !slices.EqualFunc(r.Notes, parts, strings.Contains) {
		t.Errorf("the notes are %q, want %q", r.Notes, parts)
	}
}

// serveImage answers at /i as a server of the Image API does, with no image wider or higher than a limit.
func (l *library) serveImage(img *image.RGBA, info string, limit int) {
	size := img.Rect.Max
	l.files["/i/info.json"] = fmt.Sprintf(`{"width":%d,"height":%d,%s}`, size.X, size.Y, info)
	l.others = func(w http.ResponseWriter, request *http.Request) {
		parameters := strings.Split(strings.TrimPrefix(request.URL.Path, "/i/"), "/")
		if len(parameters) != 4 || strings.Contains(info, "level0") && parameters[0] != "full" && !strings.Contains(info, "tiles") {
			http.NotFound(w, request)
			return
		}
		r := parseArea(parameters[0]).in(size)
		to := within(r.Size(), limit)
		if n, _ := fmt.Sscanf(parameters[1], "%d,%d", &to.X, &to.Y); n == 1 {
			to.Y = round(float64(to.X*r.Dy()) / float64(r.Dx()))
		} else if n, _ := fmt.Sscanf(parameters[1], ",%d", &to.Y); n == 1 {
			to.X = round(float64(to.Y*r.Dx()) / float64(r.Dy()))
		}
		if limit > 0 && longestSide(to) > limit {
			w.WriteHeader(http.StatusForbidden)
			return
		}
		_, _ = io.WriteString(w, coded(resized(img, r, to)))
	}
}

// onePage is a manifest of version 3 with one canvas.
func onePage(width, height int, more string, annotations ...string) string {
	return fmt.Sprintf(`{"type":"Manifest","items":[{"id":"c","width":%d,"height":%d,%s"items":[{"items":[%s]}]}]}`,
		width, height, more, strings.Join(annotations, ","))
}

const served = `{"service":[{"id":"BASE/i"}]}`

func TestTilesAreJoinedWhereOneImageIsSmall(t *testing.T) {
	const tiles = `,"tiles":[{"width":64,"scaleFactors":[1,2,4]}]`
	const v3, v2 = `"type":"ImageService3","profile":"level1"`, `"profile":["level1.json",{"maxWidth":64}]`
	img := slope(175, 257)
	for _, c := range []struct {
		info           string
		size, requests int
		want           image.Point
		note           []string
	}{
		{v3 + `,"maxWidth":64` + tiles, 0, 15, image.Pt(175, 257), nil},
		{v2 + tiles, 0, 15, image.Pt(175, 257), nil},
		{v2 + tiles, 100, 6, image.Pt(68, 100), nil},
		{v2 + tiles, 50, 1, image.Pt(34, 50), nil},
		{v3 + tiles, 0, 16, image.Pt(175, 257), nil}, // the limit is not stated
		{v2 + `,"tiles":[{"width":64,"scaleFactors":[2]}]`, 0, 6, image.Pt(88, 129), []string{"0001 is 88 by 129 pixels, of 175 by 257"}},
		{v2 + `,"tiles":[{"width":128,"scaleFactors":[1]}]`, 0, 2, image.Pt(43, 63), []string{"43 by 63"}}, // they are refused
		{v3 + `,"maxWidth":64`, 0, 1, image.Pt(43, 63), []string{"0001 is 43 by 63 pixels, of 175 by 257"}},
	} {
		t.Run(fmt.Sprint(c.info, c.size), func(t *testing.T) {
			l, dir := newLibrary(t), t.TempDir()
			l.files["/m"] = onePage(175, 257, "", `{"body":`+served+`}`)
			l.serveImage(img, c.info, 64)
			r := l.download(t, public+"/m", dir, Options{Size: c.size})
			wantFailures(t, r)
			wantNote(t, r, c.note...)
			wantImage(t, dir, resized(img, img.Rect, c.want))
			if len(l.asked)-2 != c.requests || l.mostAtOnce > 1 {
				t.Errorf("with %d at once, it asked for %q", l.mostAtOnce, l.asked)
			}
		})
	}
}

func TestAMissingTileIsNoHoleInThePage(t *testing.T) {
	l, dir := newLibrary(t), t.TempDir()
	l.files["/m"] = onePage(100, 100, "", `{"body":`+served+`}`)
	l.serveImage(slope(100, 100), `"maxWidth":64,"tiles":[{"width":64,"scaleFactors":[1]}]`, 64)
	l.odd["/i/64,64,36,36/36,/0/default.jpg"] = func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) }
	wantFailures(t, l.download(t, public+"/m", dir, Options{}), "502")
	wantFiles(t, dir, "")
}

func TestACanvasIsARegionOfAnImage(t *testing.T) {
	img := slope(200, 100)
	half := resized(img, image.Rect(100, 20, 200, 100), image.Pt(100, 80))
	selected := func(source, selector string) string {
		return `{"type":"SpecificResource","source":` + source + `,"selector":{` + selector + `}}`
	}
	for name, c := range map[string]struct {
		body, info string
		limit      int
		want       image.Image
	}{
		"by the server":    {body: selected(served, `"type":"ImageApiSelector","region":"100,20,100,80"`)},
		"at level 0":       {body: selected(served, `"region":"pct:50,20,50,80"`), info: `"profile":"level0"`},
		"from tiles":       {selected(served, `"region":"100,20,100,80"`), `"maxWidth":64,"tiles":[{"width":64,"scaleFactors":[1]}]`, 64, nil},
		"by a fragment":    {body: `{"@id":"BASE/p#xywh=100,20,100,80"}`},
		"of version 2":     {body: `{"@id":"BASE/none","@type":"oa:SpecificResource","full":{"@id":"BASE/p"},"selector":{"region":"100,20,100,80"}}`},
		"of a larger copy": {body: selected(`{"id":"p","width":400,"height":200}`, `"value":"xywh=200,40,200,160"`)},
		"in its address":   {body: `{"id":"BASE/i/100,20,100,80/full/0/default.jpg","width":100,"height":80,"service":{"id":"BASE/i"}}`},
		"turned":           {body: selected(served, `"region":"100,20,100,80","rotation":"90"`), want: raster.TurnedRight.Apply(half)},
	} {
		t.Run(name, func(t *testing.T) {
			l, dir := newLibrary(t), t.TempDir()
			l.files["/m"], l.files["/p"] = onePage(100, 80, "", `{"body":`+c.body+`}`), coded(img)
			l.serveImage(img, cmp.Or(c.info, `"profile":"level1"`), c.limit)
			r := l.download(t, public+"/m", dir, Options{})
			wantFailures(t, r)
			wantNote(t, r)
			wantImage(t, dir, cmp.Or(c.want, image.Image(half)))
		})
	}
}

func TestSeveralImagesOnACanvasAreLaidOut(t *testing.T) {
	img, blue := slope(200, 100), image.NewUniform(color.RGBA{0, 0, 255, 255})
	with := func(r image.Rectangle, over image.Image) image.Image {
		sheet := resized(img, img.Rect, img.Rect.Max)
		draw.Draw(sheet, r, over, image.Point{}, draw.Src)
		return sheet
	}
	const whole, left = `{"body":{"id":"p"},"target":"c"}`, `{"body":{"id":"left"},"target":"c#xywh=0,0,200,200"}`
	const optional = `{"resource":{"@type":"oa:Choice","default":"rdf:nil","item":[{"@id":"%s"}]}}`
	for name, c := range map[string]struct {
		annotations []string
		want        image.Image
	}{
		"an inset": {[]string{whole, `{"body":{"id":"blue"},"target":"c#xywh=64,32,64,64"}`}, with(image.Rect(32, 16, 64, 48), blue)},
		"two halves": {
			[]string{left, `{"body":{"id":"right"},"target":{"source":"c","selector":{"value":"xywh=percent:50,0,50,100"}}}`}, img,
		},
		"a fragment":         {[]string{left}, with(image.Rect(100, 0, 200, 100), image.White)},
		"a clear overlay":    {[]string{whole, `{"body":{"id":"clear"}}`}, img},
		"only a choice":      {[]string{fmt.Sprintf(optional, "p")}, img},
		"a choice left away": {[]string{whole, fmt.Sprintf(optional, "blue")}, img},
	} {
		t.Run(name, func(t *testing.T) {
			l, dir, half := newLibrary(t), t.TempDir(), image.Pt(100, 100)
			l.files = map[string]string{
				"/m": onePage(400, 200, "", c.annotations...), "/p": coded(img), "/clear": coded(image.NewNRGBA(img.Rect)),
				"/left": coded(resized(img, image.Rect(0, 0, 100, 100), half)), "/right": coded(resized(img, image.Rect(100, 0, 200, 100), half)),
				"/blue": coded(resized(blue, img.Rect, half)),
			}
			wantFailures(t, l.download(t, public+"/m", dir, Options{}))
			wantImage(t, dir, c.want)
		})
	}
}

func TestAnInfoFileThatMovedOrIsLocked(t *testing.T) {
	img := slope(40, 40)
	for name, answer := range map[string]http.HandlerFunc{
		"moved":  func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/elsewhere", http.StatusFound) },
		"locked": func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) },
	} {
		l, dir := newLibrary(t), t.TempDir()
		l.files = map[string]string{"/m": onePage(40, 40, "", `{"body":`+served+`}`), "/elsewhere": `{"@id":"BASE/open","width":40,"height":40}`}
		l.files[map[string]string{"moved": "/open", "locked": "/i"}[name]+"/full/full/0/default.jpg"] = coded(img)
		l.odd["/i/info.json"] = answer
		wantFailures(t, l.download(t, public+"/m", dir, Options{}))
		wantImage(t, dir, img)
	}
}

func pagesIn(t *testing.T, dir string) (names []string, pages []*page.Page) {
	f := testkit.Must(folder.Open(t.Context(), dir, folder.Options{}))
	for e := range f.Entries(t.Context()) {
		for _, s := range e.Read(t.Context()) {
			testkit.Check(t, s.Err)
			names, pages = append(names, s.Name), append(pages, s.Page)
		}
	}
	return names, pages
}

func TestTextThatIsOfferedAsAnnotations(t *testing.T) {
	note := func(motive, text, place string) string {
		return fmt.Sprintf(`{"motivation":%q,"body":{"type":"TextualBody","value":%q},"target":"c%s"}`, motive, text, place)
	}
	said := func(text, xywh string) string { return note("supplementing", text, "#xywh="+xywh) }
	list := func(annotations ...string) string { return `{"items":[` + strings.Join(annotations, ",") + `]}` }
	lines := []string{said("one two", "20,20,100,20"), said("three four", "20,50,100,20")}
	words := []string{said("one", "20,20,40,20"), said("two", "80,20,40,20"), said("three", "20,50,40,20"), said("four", "80,50,40,20")}
	const linked, placed = `"annotations":[{"id":"a"}],`, "one two (10,10)-(60,20)|three four (10,25)-(60,35)|"
	for name, c := range map[string]struct{ canvas, a, b, want string }{
		"embedded lines":    {canvas: `"annotations":[` + list(append(lines, note("commenting", "nice", "#xywh=0,0,9,9"))...) + `],`},
		"words":             {canvas: linked, a: list(words...)},
		"every level":       {linked, list(slices.Concat([]string{note("supplementing", "one two three four", "")}, lines, words)...), "", ""},
		"a list a level":    {`"annotations":[{"id":"a"},{"id":"b"}],`, list(lines...), list(words...), ""},
		"a block":           {linked, list(said("one two\nthree four", "20,20,100,40")), "", "one two (10,10)-(60,20)|three four (10,20)-(60,30)|"},
		"in pages":          {linked, `{"next":"b",` + list(lines[0])[1:], `{"next":"a",` + list(lines[1])[1:], ""},
		"without places":    {linked, list(note("supplementing", "one two", "")), "", "one two (0,0)-(0,0)|"},
		"only comments":     {linked, list(note("commenting", "nice", "")), "", "none"},
		"after a dead file": {`"seeAlso":[{"id":"gone","format":"text/vnd.hocr+html"}],` + linked, list(lines...), "", ""},
		"a file after a dead one": {
			canvas: `"seeAlso":[{"id":"gone","profile":"alto"},{"id":"a","format":"text/plain"}],`, a: "one two", want: "one two (0,0)-(0,0)|",
		},
		"a file as the body": {linked, list(`{"motivation":"supplementing","body":{"id":"b","format":"text/plain"}}`), "one", "one (0,0)-(0,0)|"},
		"version 2 in HTML": {
			canvas: `"otherContent":["a"],`, want: "A & B (10,10)-(60,20)|",
			a: `{"resources":[{"motivation":"sc:painting","resource":{"format":"text/html","chars":"<b>A</b> &amp; B"},"on":"c#xywh=20,20,100,20"}]}`,
		},
		"pointing into a text": {
			canvas: linked, want: "zwölf Uhr (10,10)-(60,20)|", b: `{"value":"Für zwölf Uhr."}`,
			a: `{"resources":[{"resource":{"@id":"b#char=4,13"},"on":["c#xywh=20,20,100,20"]}]}`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			l, dir := newLibrary(t), t.TempDir()
			l.files = map[string]string{"/m": onePage(200, 100, c.canvas, `{"body":{"id":"p"}}`), "/p": jpegOf(100, 50), "/a": c.a, "/b": c.b}
			wantFailures(t, l.download(t, public+"/m", dir, Options{}))
			_, pages := pagesIn(t, dir)
			got := ""
			for _, line := range pages[0].Lines {
				got += fmt.Sprint(line.Text, " ", line.Rect, "|")
			}
			if want := cmp.Or(c.want, placed); cmp.Or(got, "none") != want {
				t.Errorf("the lines are %s, want %s", got, want)
			}
		})
	}
}

func TestADeadListOfAnnotationsIsReported(t *testing.T) {
	l := newLibrary(t)
	l.files = map[string]string{"/m": onePage(8, 8, `"annotations":[{"id":"gone"}],`, `{"body":{"id":"p"}}`), "/p": jpegOf(8, 8)}
	wantFailures(t, l.download(t, public+"/m", t.TempDir(), Options{}), "but not its OCR")
}

// bookOf has a page for each letter, whose text is that letter. id gives a canvas's id.
func (l *library) bookOf(letters string, id func(i int, letter rune) string) {
	var canvases []string
	for i, r := range letters {
		canvases = append(canvases, fmt.Sprintf(`{"id":%q,"label":%[1]q,"seeAlso":[{"id":"%c.txt"}],"items":[{"items":[{"body":{"id":"%[2]c%s"}}]}]}`,
			id(i, r), r, l.imageEnding))
		l.files[fmt.Sprintf("/%c.txt", r)], l.files[fmt.Sprintf("/%c%s", r, l.imageEnding)] = string(r), jpegOf(8, 8)
	}
	l.files["/m"] = `{"id":"m","type":"Manifest","items":[` + strings.Join(canvases, ",") + `]}`
}

func byLetter(_ int, letter rune) string { return string(letter) }
func byPlace(i int, _ rune) string       { return fmt.Sprint(i + 1) }

func wantBook(t *testing.T, dir, want string) {
	t.Helper()
	names, pages := pagesIn(t, dir)
	for i, p := range pages {
		names[i] += "=" + p.Text()
	}
	if got := strings.Join(names, " "); got != want {
		t.Errorf("the book is %s, want %s", got, want)
	}
}

func TestPagesKeepTheirNamesWhenTheLibraryChangesTheBook(t *testing.T) {
	for name, id := range map[string]func(int, rune) string{"lasting ids": byLetter, "ids by place": byPlace} {
		t.Run(name, func(t *testing.T) {
			l, dir := newLibrary(t), t.TempDir()
			for _, step := range []struct {
				letters, want string
				notes         []string
			}{
				{"AC", "0001=A 0002=C", nil},
				{"ABC", "0001=A 0001_1=B 0002=C", []string{"added page 0001_1"}},
				{"ZAYBXCD", "0000_1=Z 0001=A 0001_0_1=Y 0001_1=B 0001_2=X 0002=C 0003=D", []string{"added pages"}},
				{"ZAYXDC", "0000_1=Z 0001=A 0001_0_1=Y 0001_1=B 0001_2=X 0002=C 0003=D", []string{"no longer lists page 0001_1", "another order"}},
			} {
				l.bookOf(step.letters, id)
				wantNote(t, l.download(t, public+"/m", dir, Options{}), step.notes...)
				wantBook(t, dir, step.want)
			}
			if s, _ := ReadSource(dir); s.Labels["0002"] != id(5, 'C') {
				t.Errorf("the labels are %v", s.Labels)
			}
		})
	}
}

func TestPagesAreFollowedWhenTheirImagesMove(t *testing.T) {
	l, dir := newLibrary(t), t.TempDir()
	l.bookOf("AC", byLetter)
	l.download(t, public+"/m", dir, Options{})
	l.imageEnding = ".new"
	l.bookOf("ABC", byLetter)
	l.download(t, public+"/m", dir, Options{})
	wantBook(t, dir, "0001=A 0001_1=B 0002=C")
}

func TestAFolderOfAnEarlierReleaseIsFollowedByItsLabels(t *testing.T) {
	for _, c := range []struct {
		id            func(int, rune) string
		letters, want string
	}{{byPlace, "AC", "0001=A 0002=C"}, {byLetter, "ABC", "0001=A 0001_1=B 0002=C"}, {byPlace, "ABC", ""}} {
		l, dir := newLibrary(t), t.TempDir()
		l.bookOf("AC", c.id)
		released := testkit.Must(json.Marshal(l.download(t, public+"/m", dir, Options{}).Books[0]))
		testkit.Check(t, os.WriteFile(filepath.Join(dir, SourceFile), released, 0o600))
		l.bookOf(c.letters, c.id)
		if _, err := Download(t.Context(), public+"/m", dir, Options{}, l.network(), nil); (err != nil) != (c.want == "") {
			t.Errorf("%s: the error is %v", c.letters, err)
		}
		wantBook(t, dir, cmp.Or(c.want, "0001=A 0002=C"))
	}
}

func TestNewPagesAlwaysSortIntoTheirPlace(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var canvases []canvas
		var r record
		for id := range rapid.IntRange(1, 40).Draw(t, "pages") {
			at := rapid.IntRange(0, len(canvases)).Draw(t, "place")
			canvases = slices.Insert(canvases, at, canvas{id: fmt.Sprint(id)})
			names := namePages(canvases, r.Leaves)
			for _, l := range r.Leaves {
				if canvases[slices.Index(names, l.Page)].id != l.Canvas {
					t.Fatalf("%v has lost its name in %v", l, names)
				}
			}
			if !slices.IsSortedFunc(names, files.NaturalCompare) || len(slices.Compact(slices.Clone(names))) != len(names) {
				t.Fatalf("the names are %v", names)
			}
			r, _ = r.withPages(Source{}, canvases, names)
		}
	})
}

func TestACollectionInPagesWhoseBooksMove(t *testing.T) {
	l, dir := newLibrary(t), t.TempDir()
	l.files = map[string]string{
		"/all": `{"@type":"sc:Collection","total":3,"first":"pages/1"}`, "/p": jpegOf(8, 8),
		"/pages/1": `{"manifests":[{"@id":"../a"}],"next":{"@id":"2"}}`, "/pages/2": `{"manifests":["../c"],"prev":"1","next":"3"}`,
		"/a": manifestOf("a", "p"), "/b": manifestOf("b", "p"), "/c": manifestOf("c", "p"),
	}
	wantFailures(t, l.download(t, public+"/all", dir, Options{}), "goes on after 2 entries")
	wantFiles(t, dir, "001-a/0001.jpg 002-c/0001.jpg")

	l.files["/pages/2"], l.files["/pages/3"] = `{"manifests":["../b"],"next":"3"}`, `{"manifests":["../c"],"next":"1"}`
	wantFailures(t, l.download(t, public+"/all", dir, Options{}))
	wantFiles(t, dir, "001-a/0001.jpg 002-b/0001.jpg 002-c/0001.jpg")
}
