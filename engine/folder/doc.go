// Package folder finds the pages of a collection: which files are OCR, which
// are images, which belong together, and what each page is called.
//
// A collection is read one level at a time, so that its first page comes at
// once and memory does not grow with it. A level is a set of folders that
// hold the same pages, its sources. It starts as one folder. Subfolders that
// play a role in it, such as images/, alto/ or truth/, become further sources
// and are no part of a page's name (roles.go). The other subfolders, matched
// by name across the sources, are the levels below.
//
// Within a level, files are gathered into pages by the strongest evidence
// there is (join.go): a METS file, equal names, names that differ only in
// spelling, the image that an OCR file names (mention.go), and last the page
// number. Mostly this needs only the names. A file is opened to see what it is
// only when its ending leaves that open, and then not before its page is reached.
//
// An [Entry] is one such gathering. Reading it gives a [Sheet] for each page
// in its files, with the boxes fitted to the image. Nothing here writes to a
// collection.
package folder
