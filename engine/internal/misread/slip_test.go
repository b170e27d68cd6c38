package misread

import (
	"fmt"
	"testing"
)

func TestSlipsBetweenWords(t *testing.T) {
	for pair, want := range map[[2]string]string{
		{"est", "est"}:        "[]",
		{"eft", "eſt"}:        "[{{f ſ} 1}]",
		{"effe", "esse"}:      "[{{f s} 1} {{f s} 2}]",
		{"rnaison", "maison"}: "[{{rn m} 0}]",
		{"ſeni", "ſen"}:       "[{{i } 4}]",
		{"ud", "und"}:         "[{{ n} 1}]",
	} {
		if got := fmt.Sprint(Between(pair[0], pair[1])); got != want {
			t.Errorf("%q for %q: got %s, want %s", pair[0], pair[1], got, want)
		}
	}
}

func TestAProfileSumsTheChancesOfCandidates(t *testing.T) {
	var p Profile
	p.Add(Between("effe", "esse"), 0.5)
	p.Add(Between("fo", "so"), 1)
	p.Add(Between("fo", "to"), 0.25)
	if got := fmt.Sprint(p.Commonest(1), p.Count(Slip{"f", "s"}), p.CountRead("f")); got != "[{f s}] 2 2.25" {
		t.Error(got)
	}
}
