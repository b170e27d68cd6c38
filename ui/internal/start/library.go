//go:build !headless

package start

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"catchword/app"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

var sizes = []shell.Option{
	{ID: "3000", Name: "Images of at most 3,000 pixels", About: "Enough to read a book's print, and much quicker."},
	{ID: "0", Name: "The largest that the library offers", About: "For newspapers and small print."},
}

// A library is the dialog that downloads a book and opens it.
type library struct {
	shell.Dialog
	win     *shell.Window
	version string
	open    func(dir string)

	address, folder, pages *shell.Field
	size                   string
	cancel                 context.CancelFunc // nil unless it is downloading
	done, total            int
}

// AskLibrary asks for a IIIF manifest, downloads it into a new folder in parent, and passes that to open.
func AskLibrary(w *shell.Window, version, parent string, open func(dir string)) {
	l := &library{
		win: w, version: version, open: open, size: sizes[0].ID,
		address: shell.NewField(w, "https://…/manifest.json"), folder: shell.NewField(w, ""),
		pages: shell.NewField(w, "all, or such as 1-20,31"),
	}
	l.Dialog = shell.Dialog{Title: "Open from a library", Action: "Download", Width: 640, Body: l.paint, Act: l.start, OnClose: l.stop,
		Text: "Paste the address of a book's IIIF manifest, which libraries show under the IIIF logo. Its images and OCR are " +
			"downloaded into a folder."}
	l.ChooseBy(sizes, &l.size)
	offered := ""
	l.address.OnChanged = func(address string) {
		if l.folder.Text == offered { // the curator has not typed a folder of their own
			offered = filepath.Join(parent, folderName(address))
			l.folder.Set(offered)
		}
	}
	for _, f := range []*shell.Field{l.address, l.folder, l.pages} {
		f.OnSubmitted = func(string) { l.Submit() }
	}
	w.ShowDialog(&l.Dialog)
	w.Canvas().Focus(l.address)
}

// folderName is the last part of an address that tells its book from others.
func folderName(address string) string {
	address, _, _ = strings.Cut(address, "?")
	parts := strings.FieldsFunc(address, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '-' && r != '_' })
	for _, part := range slices.Backward(parts) {
		if !slices.Contains([]string{"json", "jsonld", "manifest", "iiif", "presentation", "v2", "v3"}, strings.ToLower(part)) {
			return part
		}
	}
	return "book"
}

func (l *library) paint(p *paint.Pen, x, y, width float32) float32 {
	if l.cancel != nil {
		news := "Reading the manifest…"
		if l.total > 0 {
			news = "Page " + wording.Number(l.done) + " of " + wording.Number(l.total)
		}
		p.Text(x, y+10, news, paint.Strong)
		p.Bar(paint.Rect(x, y+26, width, 6), float64(l.done)/float64(max(l.total, 1)), paint.Accent)
		return p.Paragraph(x, y+42, width, "If you cancel, the same address and folder take up where it stopped.", paint.Muted)
	}
	row := func(name string, f *shell.Field) {
		p.Text(x, y+paint.FieldHeight/2, name, paint.Strong)
		p.Place(f, paint.Rect(x+80, y, width-80, paint.FieldHeight))
		y += paint.FieldHeight + 6
	}
	row("Address", l.address)
	row("Folder", l.folder)
	row("Pages", l.pages)
	return l.Options(p, x, y, width, sizes, &l.size)
}

func (l *library) start() error {
	address, dir := strings.TrimSpace(l.address.Text), strings.TrimSpace(l.folder.Text)
	switch {
	case l.cancel != nil:
		return shell.ErrStayOpen
	case address == "":
		return errors.New("give the manifest's address")
	case !filepath.IsAbs(dir):
		return errors.New("give the folder's whole path")
	}
	o := app.DownloadOptions{Pages: strings.TrimSpace(l.pages.Text), Version: l.version}
	o.Size, _ = strconv.Atoi(l.size) // it is one of sizes
	ctx, cancel := context.WithCancel(context.Background())
	l.cancel, l.done, l.total = cancel, 0, 0
	l.win.RestoreFocus()
	l.win.Spawn(func() func() {
		got, err := app.Download(ctx, address, dir, o, func(_ string, done, total int) {
			l.win.Post(func() {
				l.done, l.total = done, total
				l.Refresh()
			})
		})
		return func() {
			if ctx.Err() == nil {
				l.finish(got, err)
			}
		}
	})
	return shell.ErrStayOpen
}

func (l *library) stop() {
	if l.cancel != nil {
		l.cancel()
		l.cancel = nil
	}
}

func (l *library) finish(got app.Downloaded, err error) {
	l.stop()
	if err == nil && got.Pages == 0 && len(got.Failed) > 0 {
		err = got.Failed[0].Err
	}
	if err != nil {
		l.ShowProblem(err)
		return
	}
	_ = l.Then(func() { l.open(got.Dir) }) // it cannot fail
	if len(got.Failed) > 0 {
		l.win.Tell(wording.Count(len(got.Failed), "page")+" could not be downloaded",
			"Download the book again into the same folder to fetch only these.", append(session.Failures(got.Failed), got.Notes...)...)
	} else if len(got.Notes) > 0 {
		l.win.Tell("The book was downloaded", "There is something to know about its pages.", got.Notes...)
	}
}
