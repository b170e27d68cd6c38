// Package app is what a curator can do, as plain Go. The window and the
// commands both call it, and so cannot disagree.
//
// A [Collection] joins a folder of scans and OCR files to its store and its
// models. [Open] is quick, and a page is read when it is asked for. It flows one way:
//
//	read      files become a page of boxes, in the reading that the curator keeps
//	measure   the costly step; what the image gives is cached on the disk
//	predict   the current models, with the curator's labels and corrections fixed
//	use       a [Page] is drawn, written or summed up, and never changed
//
// An edit goes the other way in one step. [Collection.Label], [Collection.Correct]
// and [Collection.Transcribe] are each one transaction in the store, which
// [Collection.Undo] reverses, and each returns a new Page. [Collection.Train]
// reads the store, and swaps the models for all later predictions. The
// collection's own scans and OCR files are never written.
//
// There are two ways through many pages. A [Batch] streams them in order, in flat
// memory. Lists, queues and the Overview need the whole collection at once, so
// [Collection.Survey] keeps a small [Summary] of each page, and an index of them
// between runs. [Collection.Within] narrows these, and the exports, to one book.
//
// What only some callers need is worked out on request: [Collection.Check] finds
// a page's misread words, and [Collection.Misreadings] a book's commonest ones.
//
// Everything here but a [Worklist] is safe for concurrent use. Whatever takes a
// context may be slow, and belongs off the window's thread.
package app
