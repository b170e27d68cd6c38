// Package quality says how good a page's OCR is, what is wrong with the page,
// and what to do next.
//
// Accuracy is the share of the print that was read, times the share of that
// which was read rightly. The first is measured against the print that package
// survey finds. The second is a fitted sum of signs of error: confidence and
// lexicality (Springmann), noise (Gupta), and unlikely runs of letters, which
// stand in for Schneider's trigrams and garbage rules. Their product is a rough
// estimate. Boosted trees learn what to add to it, from the same signs and from
// the layout, speckle and broken characters (Blando), and allographs (Bhowmik).
// There is one such estimator for each kind of [Evidence].
//
// Every training page is also shown with parts of its evidence taken away, so
// that an estimate survives a missing lexicon, missing confidences or lines
// without words. A second forest learns how far off the first tends to be on
// books that it has not seen, which gives the interval.
//
// Problems and advice are not learned: they are rules on the same measures.
package quality
