package proofread

import (
	"fmt"
	"slices"
	"testing"

	"catchword/engine/internal/misread"
)

func TestAWordIsWrongUnlessItsLineHasIt(t *testing.T) {
	const line = "Im Hauſe, da ſteht (nichts)."
	for word, want := range map[string]bool{"Hause": true, "ſteht;": true, "nichts": true, "Haufe,": false, "hause": false, "Imda": false} {
		if got := IsOn(line, word); got != want {
			t.Errorf("%q: got %v", word, got)
		}
	}
	got := Correction{"Im Haufe, dafteht xxxxxx", line}.ByWord()
	if want := []Correction{{"Im", "Im"}, {"Haufe,", "Hauſe,"}, {"dafteht", "da ſteht"}, {"xxxxxx", ""}}; !slices.Equal(got, want) {
		t.Errorf("the line's corrections are %q", got)
	}
}

func TestASuggestionKeepsPunctuationAndTheFormsOfLetters(t *testing.T) {
	for _, c := range []struct {
		forms                 letterForms
		read, candidate, want string
	}{
		{letterForms{}, "(Haufe,", "Hause", "(Hauſe,"},
		{letterForms{longS: 9}, "ſcbon", "schon", "ſchon"},
		{letterForms{longS: 9}, "daz", "das", "das"},
		{letterForms{smallE: 9}, "fiir", "für", "fu\u0364r"},
	} {
		if got := c.forms.respell(c.read, c.candidate); got != c.want {
			t.Errorf("%q as %q: got %q, want %q", c.read, c.candidate, got, c.want)
		}
	}
}

func TestGroupsTakeEachPlaceOnceAndMendMostFirst(t *testing.T) {
	var places []Place
	for _, pair := range [][2]string{{"vud", "vnd"}, {"ift", "ist"}, {"fo", "so"}, {"fo", "so"}, {"fiud", "sind"}} {
		places = append(places, Place{Text: pair[0], Chance: 0.9, slips: misread.Distinct(misread.Between(pair[0], pair[1]))})
	}
	var got []string
	for _, g := range Groups(places, 5) {
		got = append(got, fmt.Sprint(g.Read, g.Printed, len(g.Places), g.Places[0].Text))
	}
	if want := []string{"fs4fo", "un1vud"}; !slices.Equal(got, want) {
		t.Errorf("the groups are %q, want %q", got, want)
	}
}
