package labels_test

import (
	"fmt"
	"image"
	"log"
	"os"
	"path/filepath"

	"catchword/labels"
)

func Example() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	store, err := labels.Open(filepath.Join(dir, "catchword.db"))
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = store.Close() }()

	// An action is stored, and undone, as a whole.
	err = store.Do(labels.Action{
		Name:           "Proofread",
		PutCorrections: []labels.Correction{{Page: "book/0007", Rect: image.Rect(100, 80, 190, 110), OCR: "Haufe", Text: "Hauſe"}},
		PutMarks:       []labels.Mark{{Page: "book/0007", Key: "status", Value: "done"}},
	})
	if err != nil {
		log.Fatal(err)
	}
	entered, _ := store.Page("book/0007")
	fmt.Println(entered.Corrections[0].Text, entered.Marks["status"])

	change, _ := store.Undo()
	entered, _ = store.Page("book/0007")
	fmt.Println(change.Name, len(entered.Corrections), len(entered.Marks))
	// Output:
	// Hauſe done
	// Proofread 0 0
}
