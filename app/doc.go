// Package app is what a curator can do, as plain Go. The window and the
// commands both call it, and so cannot disagree.
//
// A [Collection] joins a folder of scans and OCR files to its store and its
// models. A page flows one way through it:
//
//	read      engine/folder   files to a page of boxes
//	measure   measure.go      the costly step; what the image gives is cached
//	predict   page.go         the current models, with the curator's labels fixed
//	use       a [Page] is drawn, written or summed up, and never changed
//
// An edit goes the other way in one step: it is one transaction in the store,
// after which the page is predicted again and a new Page returned. Training
// reads the store, and swaps the models for all later predictions.
//
// Commands stream pages in order, in flat memory (stream.go). The window and
// the queues need the whole collection at once, so [Collection.Survey] keeps a
// small [Summary] of each page, and an index of them between runs.
//
// Everything here is safe for concurrent use. Whatever takes a context may be
// slow, and belongs off the window's thread.
package app
