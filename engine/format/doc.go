// Package format reads and writes OCR files: hOCR, ALTO, PAGE, ABBYY XML, DjVu XML,
// Tesseract's TSV, plain text, a PDF's text layer as pdftotext prints it, and the JSON
// of Google Vision, Azure and Textract. Any of them may be gzipped.
//
// Every format is read into [page.Page], which keeps what they have in common,
// and [Write] makes a new file from that. [Rewrite] goes another way: while it
// reads a file it notes where each line and word stands, then cuts and patches
// the file's own text, so that all it does not understand survives. An [Edit]
// says what to change, for both.
//
// A file is known by its content. Readers forgive what producers get wrong
// (unescaped text, HTML that is not XML, false encodings, odd scales), but
// refuse a file that is cut off, since half a page would pass for bad OCR.
//
// Where a file has text at several levels, a correction outranks a machine's
// reading, and a line outranks its words and its region. The page's Notes say
// when they disagree.
//
// Each format is a package under internal that declares a codec.Format. To add one,
// copy internal/djvu, which is the smallest, and give it a [Kind] and a row in kind.go.
package format
