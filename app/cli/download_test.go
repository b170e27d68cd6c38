package cli

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"
)

func TestDownloadMakesACollectionThatShowsItsSource(t *testing.T) {
	besideBook(t, "0002.*")
	scan := filepath.Base(ok(filepath.Glob("book/0002.[jpt]*"))[0])
	server := httptest.NewServer(http.FileServer(http.Dir("book")))
	defer server.Close()
	write("manifest.json", fmt.Sprintf(`{"type":"Manifest","label":{"en":["A herbal"]},"rights":"CC0","items":[{"label":{"none":["fol. 3v"]},
		"seeAlso":[{"id":"%s/0002.hocr","format":"text/vnd.hocr+html"}],"items":[{"items":[{"body":{"id":"%[1]s/%s"}}]}]},{}]}`, server.URL,
		scan))
	r := run(t, 1, "download manifest.json -o got")
	wantIn(t, r.out+r.messages, "A herbal", "Rights: CC0", "1 page, 1 with OCR", "page 0002: the manifest gives it no image")
	wantColumn(t, "assess got", "words", fmt.Sprint(run(t, 0, "assess book --format json").rows()[0]["words"]))
	run(t, 0, "report got -o report.html")
	wantIn(t, content("report.html"), "A herbal", "CC0", "fol. 3v")
	for _, wrong := range []string{"--size 0", "--pages x", "--pages 9"} {
		run(t, 2, "download manifest.json -o got "+wrong)
	}
}
