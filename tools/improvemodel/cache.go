package main

import (
	"crypto/sha256"
	"fmt"
	"os"

	"catchword/assets/builtin"
	"catchword/engine/page"
	"catchword/engine/reader"
)

// modelKey tells a model from others: an installed one by its name, and a file by its content.
func modelKey(model string) string {
	data, err := os.ReadFile(model)
	if model == reader.Builtin {
		data, err = []byte(builtin.File), nil
	}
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
