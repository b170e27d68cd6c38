// Package folder finds the pages of a collection: which files are OCR, which
// are images, which belong together, and what each page is called.
//
// [Open] gives a [Folder], whose entries come one at a time, so that the first
// page comes at once and memory does not grow with the collection. An [Entry] is
// the files of one page, or of one multi-page file. Reading it gives a [Sheet]
// for each page, with the boxes fitted to the image. Nothing here writes to a
// collection.
//
// The work is done by the packages under internal, from the bottom up:
//
//	names    what the name of a file or folder tells
//	peek     what the first bytes of a file tell
//	item     how the Internet Archive lays out a book
//	listing  what a folder holds
//	mets     what a METS file says
//	pairing  which files of a few folders are one page
//	shelves  which folders belong together
//	notes    what the curator is told of these choices
package folder
