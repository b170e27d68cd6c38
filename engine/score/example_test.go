package score_test

import (
	"fmt"

	"catchword/engine/score"
)

// This counts the errors of one line. The long s is one only where nothing is folded.
func Example() {
	const truth, ocr = "von der Roſe", "von dcr Rose"
	for _, folding := range []score.Folding{score.Strict, score.Corpus} {
		r := score.Compare(truth, ocr, folding)
		fmt.Printf("%d of %d wrong, CER %.3f\n", r.Errors, r.Chars, r.CER())
	}
	// Output:
	// 2 of 12 wrong, CER 0.167
	// 1 of 12 wrong, CER 0.083
}
