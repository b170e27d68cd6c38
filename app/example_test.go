package app_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"catchword/app"
)

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func Example() {
	ctx, dir := context.Background(), must(os.MkdirTemp("", "example"))
	defer func() { _ = os.RemoveAll(dir) }()
	book := filepath.Join(dir, "book")
	must(0, os.Mkdir(book, 0o777))
	must(0, os.WriteFile(filepath.Join(book, "0007.txt"), []byte("and they went into the houfe of the Lord\n"), 0o666))

	c := must(app.Open(ctx, book, app.Options{Write: true}))
	defer func() { _ = c.Close() }()
	p := must(c.Page(ctx, "0007"))
	fmt.Println(p.Words(), "words, the sixth is", p.WordAt(5).Text)

	// An edit is on the disk when it returns, and gives a new page.
	p = must(c.Correct(p, 5, 6, "houſe"))
	fmt.Println(p.WordAt(5).Text)

	must(c.Clean(ctx, filepath.Join(dir, "cleaned"), "text", nil))
	fmt.Print(string(must(os.ReadFile(filepath.Join(dir, "cleaned", "0007.txt")))))
	// Output:
	// 9 words, the sixth is houfe
	// houſe
	// and they went into the houſe of the Lord
}
