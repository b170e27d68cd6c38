// Package quality says how good a page's OCR is, what is wrong with the page,
// and what to do next.
//
// Accuracy is the share of the print that was read, times the share of that
// which was read rightly, less what was read out of noise. Each part can be
// roughly measured: the first against the print that package survey finds, the
// second by a model of spelling, the third by the verdicts on the boxes. Their product
// is a rough estimate, and boosted trees learn what to add to it from these and
// the papers' other signs: confidence and lexicality (Springmann), the share of
// noise (Gupta), speckle and broken characters (Blando), allographs (Bhowmik).
// There is one estimator for each kind of [Evidence].
//
// Every training page is also shown with parts of its evidence taken away, so
// that an estimate survives a missing lexicon, missing confidences or lines
// without words. A second forest learns how far off the first tends to be on
// books that it has not seen, which gives the interval.
package quality
