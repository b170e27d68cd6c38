//go:build !headless

package pages

import (
	"errors"
	"slices"
	"strings"

	"catchword/ui/internal/paint"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// booksShown is as many as fit in the smallest window. Typing narrows them down.
const booksShown = 8

// AskBook has the curator choose the book to keep to.
func (v *View) AskBook() {
	const all = "/" // no book has this name
	search, chosen := shell.NewField(v.win, "Type a part of its name"), all
	if v.folder.Book() != nil {
		chosen = *v.folder.Book()
	}
	var options []shell.Option
	ask := &shell.Dialog{Title: "Choose a book", Action: "Choose", Text: "The list, the Overview, Lines, tuning and exports keep to it."}
	narrow := func(text string) {
		options = nil
		if text == "" {
			options = append(options, shell.Option{ID: all, Name: "All books"})
		}
		for _, book := range v.list.Books() {
			if name := v.folder.BookName(book); strings.Contains(strings.ToLower(name), strings.ToLower(text)) {
				options = append(options, shell.Option{ID: book, Name: name})
			}
		}
		if len(options) > 0 && !slices.ContainsFunc(options, func(o shell.Option) bool { return o.ID == chosen }) {
			chosen = options[0].ID
		}
		ask.ChooseBy(options, &chosen)
	}
	ask.Body = func(p *paint.Pen, x, y, width float32) float32 {
		p.Place(search, paint.Rect(x, y, width, paint.FieldHeight))
		y += paint.FieldHeight + 8
		at := slices.IndexFunc(options, func(o shell.Option) bool { return o.ID == chosen })
		first := max(min(at-booksShown/2, len(options)-booksShown), 0)
		end := ask.Options(p, x, y, width, options[first:min(first+booksShown, len(options))], &chosen)
		if more := len(options) - booksShown; more > 0 {
			p.Text(x+28, end+8, "and "+wording.Number(more)+" more: type, or use the arrows", paint.Small)
		}
		return y + float32(min(len(v.list.Books())+1, booksShown))*28 + 12
	}
	ask.Act = func() error {
		if len(options) == 0 {
			return errors.New("no book has that in its name")
		}
		book := &chosen
		if chosen == all {
			book = nil
		}
		return ask.Then(func() { v.folder.SetBook(book) })
	}
	narrow("")
	search.OnChanged = func(text string) {
		narrow(text)
		ask.Refresh()
	}
	search.OnSubmitted = func(string) { ask.Submit() }
	v.win.ShowDialog(ask)
	v.win.Canvas().Focus(search)
}
