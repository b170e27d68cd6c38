package folder

import (
	"reflect"
	"testing"

	"catchword/assets/corpus"
	"catchword/internal/testkit"
)

func TestPatternsGiveTheirEntriesBack(t *testing.T) {
	for dir, shares := range map[string]bool{"corpus/pages": true, "books": true, "formats": false, "cases": false} {
		var patterns Patterns
		distinct, entries := map[*Pattern]bool{}, 0
		for e := range testkit.Must(Open(t.Context(), corpus.Shared(t)+"/"+dir, Options{})).Entries(t.Context()) {
			p := patterns.Of(e)
			if got := p.Entry(e.Name); !reflect.DeepEqual(got, e) {
				t.Errorf("got %+v, want %+v", got, e)
			}
			distinct[p], entries = true, entries+1
		}
		if entries == 0 || shares && 2*len(distinct) > entries {
			t.Errorf("%s has %d patterns for %d entries", dir, len(distinct), entries)
		}
	}
}
