//go:build !headless

package transcribe

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"catchword/ui/internal/keyboard"
)

func TestParsePalette(t *testing.T) {
	if p, err := parsePalette(defaultPalette); err != nil ||
		p.typedBy(keyboard.Key{Name: fyne.KeyE, With: keyboard.Alt}) != "\u0364" {
		t.Errorf("the default palette gives %v, %v", p, err)
	}
	for text, want := range map[string]string{"ſ s\n\nß S": "line 3: Alt+S already types ſ", "U+D800": "not the number",
		"U+zz": "not the number", "ſ é": "must be a letter"} {
		if _, err := parsePalette(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}
