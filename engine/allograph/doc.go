// Package allograph predicts how well a page will be read from its image
// alone, by the method of Bhowmik, Paquet and Ragot, "OCR Performance
// Prediction using a Bag of Allographs and Support Vector Regression".
//
// An allograph is a shape that recurs in print: a letter of some typeface, but
// also half a broken letter, two that touch, or a speck. [Measure] finds the
// marks on a page by their edges and groups those that look alike. [Train]
// pools the groups of many pages into a bag of the commonest shapes, describes
// each page by how often it has each, and fits a regression from that to the
// page's accuracy.
//
// Measuring needs no model, so its result can be kept while models change.
// docs/methods/allographs.md lists the departures from the paper.
package allograph
