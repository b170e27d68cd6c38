package iiif

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"io/fs"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"catchword/app/internal/fetch"
	"catchword/app/internal/job"
	"catchword/engine/folder"
	"catchword/internal/testkit"
)

// A library is a server on the loopback address. Whatever name a test gives it, and
// whatever address that name is said to have, every connection goes to this server.
type library struct {
	*httptest.Server
	files  map[string]string // by path; BASE stands for the address at which it was asked
	odd    map[string]http.HandlerFunc
	others http.HandlerFunc // answers for any other path

	imageEnding string // see bookOf

	mu                 sync.Mutex
	asked, dialled     []string
	slept              []time.Duration
	active, mostAtOnce int
}

const public = "http://library.example"

func newLibrary(t *testing.T) *library {
	l := &library{files: map[string]string{}, odd: map[string]http.HandlerFunc{}, others: http.NotFound}
	l.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		l.mu.Lock()
		l.asked, l.active = append(l.asked, r.URL.Path), l.active+1
		l.mostAtOnce = max(l.mostAtOnce, l.active)
		l.mu.Unlock()
		time.Sleep(2 * time.Millisecond) // so that requests overlap
		l.mu.Lock()
		l.active--
		l.mu.Unlock()
		content, known := l.files[r.URL.Path]
		switch {
		case !strings.HasPrefix(r.UserAgent(), "Catchword/"):
			w.WriteHeader(http.StatusTeapot)
		case l.odd[r.URL.Path] != nil:
			l.odd[r.URL.Path](w, r)
		case known:
			_, _ = io.WriteString(w, strings.ReplaceAll(content, "BASE", "http://"+r.Host))
		default:
			l.others(w, r)
		}
	}))
	t.Cleanup(l.Close)
	return l
}

func (l *library) network() fetch.Network {
	return fetch.Network{
		Lookup: func(_ context.Context, host string) ([]netip.Addr, error) {
			address, known := map[string]string{"library.example": "203.0.113.7", "intranet.example": "10.0.0.7"}[host]
			if !known {
				return nil, errors.New("no such host")
			}
			return []netip.Addr{netip.MustParseAddr(address)}, nil
		},
		Dial: func(ctx context.Context, _, address string) (net.Conn, error) {
			l.mu.Lock()
			defer l.mu.Unlock()
			l.dialled = append(l.dialled, address)
			return new(net.Dialer).DialContext(ctx, "tcp", l.Listener.Addr().String())
		},
		Proxy: func(*http.Request) (*url.URL, error) { return nil, nil },
		After: func(d time.Duration) <-chan time.Time {
			l.mu.Lock()
			defer l.mu.Unlock()
			l.slept = append(l.slept, d)
			return time.After(0)
		},
	}
}

func (l *library) download(t *testing.T, from, dir string, o Options) Result {
	t.Helper()
	r, err := Download(t.Context(), from, dir, o, l.network(), nil)
	testkit.Check(t, err)
	return r
}

func jpegOf(width, height int) string {
	var b bytes.Buffer
	if err := jpeg.Encode(&b, image.NewGray(image.Rect(0, 0, width, height)), nil); err != nil {
		panic(err)
	}
	return b.String()
}

// manifestOf is a manifest of version 3 whose pages are plain images at the addresses.
func manifestOf(title string, addresses ...string) string {
	var canvases []string
	for _, a := range addresses {
		canvases = append(canvases, `{"type":"Canvas","items":[{"items":[{"body":{"id":"`+a+`","type":"Image"}}]}]}`)
	}
	return `{"id":"urn:` + title + `","type":"Manifest","label":{"none":["` + title + `"]},"items":[` + strings.Join(canvases, ",") + `]}`
}

func wantFiles(t *testing.T, dir, want string) {
	t.Helper()
	var got []string
	testkit.Check(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, e fs.DirEntry, err error) error {
		if err == nil && !e.IsDir() && e.Name() != SourceFile {
			got = append(got, path)
		}
		return err
	}))
	if strings.Join(got, " ") != want {
		t.Errorf("the files are %q, want %s", got, want)
	}
}

func wantFailures(t *testing.T, r Result, causes ...string) {
	t.Helper()
	if !slices.EqualFunc(r.Failed, causes, func(f job.Failure, cause string) bool { return strings.Contains(f.Err.Error(), cause) }) {
		t.Errorf("the failures are %v, want %q", r.Failed, causes)
	}
}

func TestBothVersionsMakeACollectionWithScaledOCR(t *testing.T) {
	const word = `<TextBlock><TextLine><String CONTENT="Wort" HPOS="100" VPOS="200" WIDTH="100" HEIGHT="40"/></TextLine></TextBlock>`
	for version, manifest := range map[int]string{
		2: `{"@type":"sc:Manifest","label":[{"@value":"Kräuter","@language":"de"}],"license":"CC0","attribution":"<b>A</b> &amp; B","sequences":[{"canvases":[
			{"label":"1r","width":400,"height":600,"seeAlso":[{"@id":"BASE/mods","format":"text/xml"},{"@id":"BASE/ocr","format":"text/xml"}],
			"images":[{"resource":{"service":{"@id":"BASE/i","profile":"http://iiif.io/api/image/2/level1.json"}}}]}]}]}`,
		3: `{"type":"Manifest","label":{"de":["Kräuter"]},"rights":"CC0","requiredStatement":{"value":{"en":["A & B"]}},"items":[
			{"label":{"none":["1r"]},"width":400,"height":600,"rendering":[{"id":"ocr","profile":"http://www.loc.gov/standards/alto/"}],
			"items":[{"items":[{"body":{"type":"Choice","items":[{"service":[{"id":"BASE/i","type":"ImageService3"}]}]}}]}]}]}`,
	} {
		l, dir := newLibrary(t), t.TempDir()
		l.files = map[string]string{
			"/m": manifest, "/mods": "<mods/>", "/ocr": `<alto><Layout><Page>` + word + `</Page></Layout></alto>`,
			"/i/info.json": `{"width":400,"height":600}`,
			map[int]string{2: "/i/full/200,/0/default.jpg", 3: "/i/full/200,300/0/default.jpg"}[version]: jpegOf(200, 300),
		}
		wantFailures(t, l.download(t, public+"/m", dir, Options{Size: 300}))
		wantFiles(t, dir, "0001.jpg 0001.xml 0001.xml.orig")
		if s, _ := ReadSource(dir); s.Title != "Kräuter" || s.Rights != "CC0" || s.Attribution != "A & B" || s.Labels["0001"] != "1r" {
			t.Errorf("version %d: the source is %+v", version, s)
		}
		f := testkit.Must(folder.Open(t.Context(), dir, folder.Options{}))
		e, _ := f.Find(t.Context(), "0001")
		if got := e.Read(t.Context())[0].Page.Boxes[0].Rect; got != image.Rect(50, 100, 100, 120) || f.Count(t.Context()) != 1 ||
			f.Notes() != nil {
			t.Errorf("version %d: the word is at %v, with the notes %q", version, got, f.Notes())
		}
	}
}

func TestSizesStayWithinWhatTheServerOffers(t *testing.T) {
	const v2, v3 = `"@context":"http://iiif.io/api/image/2/context.json",`, `"type":"ImageService3",`
	const sizes = `"sizes":[{"width":500,"height":750},{"width":250,"height":375}]`
	for _, c := range []struct {
		info    string
		longest int
		want    string
	}{
		{v2 + `"profile":["level2.json"]`, 0, "full"},
		{v3 + `"profile":"level1"`, 9000, "max"},
		{v2 + `"profile":["level2.json",{"maxWidth":1500}]`, 0, "1000,"},
		{v3 + `"profile":"level1","maxWidth":500,"maxHeight":5000`, 2000, "500,750"},
		{v3 + `"profile":"level1","maxArea":1500000`, 0, "1000,1500"},
		{v2 + `"profile":["level0.json"],` + sizes, 700, "250,"},
		{v3 + `"profile":"level0",` + sizes, 100, "250,375"},
		{v3 + `"profile":"level0",` + sizes, 0, "max"},
		{v2 + `"profile":["level0.json"]`, 700, "full"},
	} {
		info := testkit.Must(parse([]byte(`{"width":2000,"height":3000,` + c.info + `}`)))
		if got := readService(fetch.Link{URL: "i"}, nil, info, image.Point{}).addresses(c.longest)[0]; got != "i/full/"+c.want+"/0/default.jpg" {
			t.Errorf("%s at %d: got %s, want %s", c.info, c.longest, got, c.want)
		}
	}
}

func TestFailedPagesLeaveNoFileAndAreTakenUpAgain(t *testing.T) {
	l, dir, good := newLibrary(t), t.TempDir(), jpegOf(64, 64)
	l.files = map[string]string{
		"/m": manifestOf("b", "good", "busy", "html", "login", "form", "short", "half", "loop", "down"), "/good": good,
		"/half": good[:len(good)/2],
		"/html": "<!DOCTYPE html><p>Sorry", "/form": `<html><input type="password">`,
	}
	var busy atomic.Bool
	l.odd = map[string]http.HandlerFunc{
		"/busy": func(w http.ResponseWriter, _ *http.Request) {
			if !busy.Swap(true) {
				w.Header().Set("Retry-After", "77")
				w.WriteHeader(http.StatusTooManyRequests)
			}
			_, _ = io.WriteString(w, good)
		},
		"/login": func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusUnauthorized) },
		"/down":  func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) },
		"/loop":  func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/loop", http.StatusFound) },
		"/short": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "9999")
			_, _ = io.WriteString(w, good)
		},
	}
	wantFailures(t, l.download(t, public+"/m", dir, Options{}), "web page", "login", "login", "cut off", "unreadable", "10 redirects", "502")
	wantFiles(t, dir, "0001.jpg 0002.jpg")
	if l.mostAtOnce > 2 || slices.Max(l.slept) < time.Minute || !slices.Contains(l.slept, 4*time.Second) {
		t.Errorf("%d requests ran at once, and the waits were %v", l.mostAtOnce, l.slept)
	}

	l.files["/html"], l.asked = good, nil
	if r := l.download(t, public+"/m", dir, Options{Pages: "1-2,0003"}); r.Pages != 3 || r.Kept != 2 ||
		!slices.Equal(l.asked, []string{"/m", "/html"}) {
		t.Errorf("resuming gave %+v, and asked for %v", r, l.asked)
	}
	l.files["/other"] = manifestOf("other", "good")
	if _, err := Download(t.Context(), public+"/other", dir, Options{}, l.network(), nil); err == nil ||
		!strings.Contains(err.Error(), "another book") {
		t.Errorf("another book in the same folder: the error is %v", err)
	}
}

func TestCollectionsGiveAFolderForEachBook(t *testing.T) {
	l, dir := newLibrary(t), t.TempDir()
	l.files = map[string]string{
		"/all":  `{"type":"Collection","items":[{"id":"z"},{"id":"gone"},{"id":"part"}]}`,
		"/part": `{"@type":"sc:Collection","collections":[{"@id":"BASE/all"}],"manifests":[{"@id":"a"}]}`,
		"/z":    manifestOf("../../Zwölf: C", "p"), "/a": manifestOf("", "p"), "/p": jpegOf(8, 8),
	}
	wantFailures(t, l.download(t, public+"/all", dir, Options{}), "404")
	wantFiles(t, dir, "001-zwolf-c/0001.jpg 003-002/0001.jpg")

	for i := range 9 {
		l.files[fmt.Sprint("/deep", i)] = fmt.Sprintf(`{"type":"Collection","items":[{"id":"deep%d"}]}`, i+1)
	}
	wantFailures(t, l.download(t, public+"/deep0", t.TempDir(), Options{}), "limit of 5")
}

func TestAPublicManifestReachesNoFileAndNoPrivateAddress(t *testing.T) {
	l, dir := newLibrary(t), t.TempDir()
	own := filepath.Join(t.TempDir(), "own.jpg")
	testkit.Check(t, os.WriteFile(own, []byte(jpegOf(8, 8)), 0o600))
	private := []string{
		l.URL + "/p", "http://intranet.example/p", "http://[::ffff:10.0.0.7]/p", "http://[64:ff9b::a00:7]/p", "http://100.64.0.7/p", "moved",
	}
	l.files = map[string]string{"/p": jpegOf(8, 8), "/m": manifestOf("b", append(private, "file://"+filepath.ToSlash(own))...)}
	l.odd["/moved"] = func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, "http://intranet.example/p", http.StatusFound)
	}
	wantFailures(t, l.download(t, public+"/m", dir, Options{}),
		append(slices.Repeat([]string{"private address"}, len(private)), "only http")...)
	wantFiles(t, dir, "")
	if slices.ContainsFunc(l.dialled, func(address string) bool { return address != "203.0.113.7:80" }) {
		t.Errorf("connections went to %v", l.dialled)
	}

	// A library's own network is open to a manifest that the user fetched from it, until a link has left it.
	l.files["/m"] = manifestOf("b", "p", public+"/moved")
	wantFailures(t, l.download(t, "http://intranet.example/m", dir, Options{}), "private address")
	wantFiles(t, dir, "0001.jpg")
}

func TestNamesThatOnlyTheProxyKnows(t *testing.T) {
	l, dir := newLibrary(t), t.TempDir()
	l.files = map[string]string{"/p": jpegOf(8, 8), "/m": manifestOf("b", "p", "http://archive.internal/p", "http://0x7f.1/p")}
	network := l.network()
	network.Proxy = http.ProxyURL(testkit.Must(url.Parse(l.URL)))
	r := testkit.Must(Download(t.Context(), "http://far.example/m", dir, Options{}, network, nil))
	wantFailures(t, r, "private address", "private address")
	wantFiles(t, dir, "0001.jpg")
}

// FuzzManifest holds that any JSON gives pages, addresses and a folder's name without a panic.
func FuzzManifest(f *testing.F) {
	f.Add(manifestOf("a/..", "p"))
	f.Add(`{"label":7,"sequences":{"canvases":[{"width":"9","height":1e99,"seeAlso":"a.xml","images":[{"resource":{"service":{"@id":"s","maxArea":1}}}]}]}}`)
	f.Fuzz(func(t *testing.T, source string) {
		n, _ := parse([]byte(source))
		canvases := canvasesOf(n, fetch.Link{})
		for _, c := range canvases {
			for _, p := range c.paintings {
				service := readService(fetch.Link{URL: "s"}, nil, p.service, c.size)
				if len(service.addresses(100)) == 0 {
					t.Error("an image has no address")
				}
				if tiling, ok := service.tiling(p.region.in(service.size), 0); ok && len(maps.Collect(tiling.tiles())) > maxTiles {
					t.Error("an image has too many tiles")
				}
			}
		}
		if name := folderName("001", describe(n).Title); !filepath.IsLocal(name) || filepath.Base(name) != name {
			t.Errorf("the folder is %q", name)
		}
	})
}
