package cli

import (
	"regexp"
	"strings"
	"testing"
)

const hostileName = "<img src=x onerror=alert(1)>"

func reportOnBook(t *testing.T) string {
	besideBook(t, "000[45].*")
	write("book/second/"+hostileName+".hocr", onePage("word"))
	write("book/second/empty.hocr", "")
	run(t, 1, "report book -o report.html")
	return content("report.html")
}

func TestTheReportIsSelfContainedAndEscaped(t *testing.T) {
	report := reportOnBook(t)
	wantIn(t, report, "0005", "speckle", "Books, worst first", "second/empty", "&lt;img src=x")
	if strings.Contains(report, hostileName) {
		t.Error("a page's name became markup")
	}
	for _, link := range regexp.MustCompile(`(?:src|href)="([^"]{0,20})`).FindAllStringSubmatch(report, -1) {
		if !strings.HasPrefix(link[1], "data:image/") {
			t.Errorf("the report refers to %q", link[1])
		}
	}
}

// probe makes a page tell what the browser made of it.
const probe = `<script>onload = () => {
	const shown = [...document.images].filter(i => i.naturalWidth > 0).length
	const wide = document.documentElement.scrollWidth > innerWidth
	document.body.textContent = "broken " + (document.images.length - shown) + ", too wide " + wide + ", many " + (shown >= 5)
}</script></body>`

func TestTheReportInARealBrowser(t *testing.T) {
	slow(t, "chromium")
	// The report allows no script, so the copy that is probed does.
	write("probed.html", strings.NewReplacer("</body>", probe, "default-src 'none';",
		"default-src 'none'; script-src 'unsafe-inline';").Replace(reportOnBook(t)))
	wantIn(t, shell(t, `timeout 120 chromium --headless --no-sandbox --disable-gpu --disable-dev-shm-usage --disable-background-networking \
		--disable-component-update --no-first-run --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile \
		--window-size=800,600 --dump-dom "file://$PWD/probed.html" 2>/dev/null`), "broken 0, too wide false, many true")
}
