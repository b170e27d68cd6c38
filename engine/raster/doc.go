// Package raster reads page images and cuts them to black and white.
//
// An image file is known by its content: JPEG, PNG, TIFF, Netpbm or
// JPEG 2000. A frame is one page of a file, counted from 0; only TIFF has more
// than one. [Stat] reads sizes from the header, [Decode] gives a picture to
// show, and [ReadScan] gives what the methods measure.
//
// A file may say that its pixels are to be turned or mirrored. An [Image] reads
// a frame in any of the eight views, and an [Orientation] moves boxes between
// them. A path may lead into a zip archive: see [ZipImages].
//
// A [Scan] holds the ink of a page as runs: for each row, where black begins
// and ends. A page has some thirty times fewer runs than pixels, and all that
// is asked of it (the ink in a box, its connected components, the holes in
// them) is found from runs alone. Fax-coded TIFF is decoded straight to runs,
// and of a JPEG only the luminance is decoded.
//
// Images over [MaxPixels] are refused from their header, before memory is
// taken for them.
package raster
