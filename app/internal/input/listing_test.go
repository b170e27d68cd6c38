package input

import (
	"testing"

	"pgregory.net/rapid"
)

func TestShardsShareOutEveryFileOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		files, of := rapid.IntRange(0, 45_000_000).Draw(t, "files"), rapid.IntRange(1, 200).Draw(t, "of")
		next := 0
		for i := range of {
			first, end := Shard{i, of}.span(files)
			if size := end - first; first != next || size < files/of || size > files/of+1 {
				t.Fatalf("shard %d is %d to %d, after %d", i, first, end, next)
			}
			next = end
		}
		if next != files {
			t.Fatalf("the last shard ends at %d", next)
		}
	})
}
