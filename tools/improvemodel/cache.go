package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"image"
	"os"

	"catchword/engine/improve/reread"
	"catchword/engine/page"
	"catchword/engine/tesseract/lstm"
	"catchword/tools/internal/harness"
)

// A cachedModel reads the lines of one page, and keeps each reading under a hash of
// its image. After a change to the line finder, only lines that are cut differently are read again.
type cachedModel struct {
	cache harness.Cache
	model string
	page  string
}

func (m cachedModel) ReadLines(ctx context.Context, lines []*image.Gray) ([][]page.Box, error) {
	kind := "lines-" + modelKey(m.model)
	known := map[[sha256.Size]byte][]page.Box{}
	m.cache.Get(kind, m.page, &known)
	keys := make([][sha256.Size]byte, len(lines))
	var unread []*image.Gray
	var places []int
	for i, line := range lines {
		keys[i] = sha256.Sum256(lstm.PGM(line))
		if _, ok := known[keys[i]]; !ok {
			unread, places = append(unread, line), append(places, i)
		}
	}
	read, err := reread.Tesseract(m.model).ReadLines(ctx, unread)
	if err != nil {
		return nil, err
	}
	for k, i := range places {
		known[keys[i]] = read[k]
	}
	words := make([][]page.Box, len(lines))
	for i, key := range keys {
		words[i] = known[key]
	}
	return words, m.cache.Put(kind, m.page, known)
}

// modelKey tells a model from others: an installed one by its name, and a file by its content.
func modelKey(model string) string {
	data, err := os.ReadFile(model)
	if err != nil {
		return model
	}
	return fmt.Sprintf("%.6x", sha256.Sum256(data))
}

// digestOf tells a reading from others of the same page, as far as the scan's measures depend on it.
func digestOf(p *page.Page) string {
	hash := sha256.New()
	for _, b := range p.Boxes {
		_, _ = fmt.Fprint(hash, b.Rect, b.Line) // a hash takes everything
	}
	return fmt.Sprintf("%.6x", hash.Sum(nil))
}
