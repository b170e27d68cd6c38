//go:build !headless

package ui

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"

	"catchword/ui/internal/uitest"
)

func TestOpeningFromALibrary(t *testing.T) {
	scans, err := filepath.Glob(filepath.Join(uitest.SampleBook(t, 1), "*.jpg"))
	uitest.Check(t, err)
	mux := http.NewServeMux()
	server := httptest.NewServer(mux)
	defer server.Close()
	mux.HandleFunc("/1.jpg", func(w http.ResponseWriter, r *http.Request) { http.ServeFile(w, r, scans[0]) })
	mux.HandleFunc("/hive/manifest.json", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = fmt.Fprintf(w, `{"@context": "http://iiif.io/api/presentation/2/context.json", "@id": "%[1]s/hive/manifest.json",
			"@type": "sc:Manifest", "label": "The Honest Hive", "attribution": "Beekeepers' Library", "sequences": [{"canvases": [
			{"@id": "%[1]s/c1", "label": "title page", "width": 1200, "height": 1800,
			"images": [{"resource": {"@id": "%[1]s/1.jpg", "format": "image/jpeg"}}]}]}]}`, server.URL)
	})
	home := t.TempDir()
	t.Setenv("HOME", home)
	c := newCurator(t, "")
	c.Tap("From a library…")
	c.GivePath(server.URL + "/none/manifest.json")
	c.See("404")
	c.Key("Tab")
	c.GivePath(server.URL + "/hive/manifest.json")
	c.awaitSurvey()
	uitest.Equal(t, "folder", c.workspace.folder.Path(), filepath.Join(home, "hive"))
	c.See("The Honest Hive · title page")
	c.See("Beekeepers' Library")
}
