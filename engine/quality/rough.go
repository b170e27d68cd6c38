package quality

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"catchword/engine/page"
)

// A formula gives the share of the text that is wrong as a weighted sum of
// signs. It follows them beyond the pages that it was fitted to, which trees
// cannot, and so carries the estimate to other engines and languages.
//
// There is one set of weights for each case of what is known: see [features.signs].
type formula [4][signs]float64

const signs = 5

// signs gives the signs of error, and which set of weights they take.
func (f *features) signs() (values [signs]float64, set int) {
	w := &f.words
	values = [signs]float64{1, min(w.noise/max(w.text, 1), 0.6), w.misspelt, w.unlisted, f.doubted}
	if f.builtin {
		values[1] = min(values[1], 0.02) // improve has dropped the dirt, so much of what looks like noise is print on a dirty page
	}
	if page.Known(w.unlisted) {
		set |= 1
	}
	// Beside an engine's confidence, odd spelling is an error only where the
	// engine doubts it too.
	if f.scale == lstmScale && page.Known(f.confidence) {
		set |= 2
		values[2] = 1 - f.confidence
	}
	const usualMisspelling = 0.09 // stands in for that of other scripts
	values[2], values[3], values[4] = orElse(values[2], usualMisspelling), orElse(values[3], 0), orElse(values[4], 0)
	return values, set
}

// addRough adds the last feature: the share of the print that was read, times
// the share of that which is right.
func (f *features) addRough(weights *formula) {
	values, set := f.signs()
	f.rough = f.coverage * clamp(1-f.words.ligatureErrors()-floats.Dot(weights[set][:], values[:]))
	f.add("rough estimate", f.rough)
}

// fitFormula is least squares in which a page counts less the further off it
// is (Cauchy's weights), so that text that was missed unseen does not steer it.
func fitFormula(rows []row) (weights formula, err error) {
	const rounds, usualMiss, ridge = 6, 0.04, 1e-4
	for set := range weights {
		b := mat.NewVecDense(signs, weights[set][:])
		for round := range rounds {
			xx, xy := mat.NewSymDense(signs, nil), mat.NewVecDense(signs, nil)
			for i := range signs {
				xx.SetSym(i, i, ridge)
			}
			for _, r := range rows {
				values, of := r.signs()
				if of != set {
					continue
				}
				floats.Scale(r.coverage, values[:])
				x, y, w := mat.NewVecDense(signs, values[:]), r.coverage*(1-r.words.ligatureErrors())-r.Accuracy, r.weight()
				if off := (y - mat.Dot(x, b)) / usualMiss; round > 0 {
					w /= 1 + off*off
				}
				xx.SymRankOne(xx, w, x)
				xy.AddScaledVec(xy, w*y, x)
			}
			if err := b.SolveVec(xx, xy); err != nil {
				return weights, err
			}
		}
	}
	return weights, nil
}
