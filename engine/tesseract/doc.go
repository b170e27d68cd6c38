// Package tesseract reads pages with the installed Tesseract, and tunes its
// models to a book as Springmann, Fink and Schulz (2016) tuned OCRopus's.
//
// [Read] reads an image file as it is, [ReadUpright] a page that may be turned,
// and [ReadLines] many single lines with one process.
//
// [Tune] trains a copy of a model on a few lines, saving it as it goes. Every
// saved checkpoint, and the start model too, then reads lines that it was not
// trained on, and the one that reads them best is kept. The lines are a
// curator's transcriptions, or with no transcription at all the start model's
// own reading.
//
// Tesseract and its training tools run as separate programs, each on one
// thread and each stopped when the context ends. Tuning works in a temporary
// folder under names of its own, so the user's paths never reach a command line
// as anything but the value of an option. It keeps the pixels of its lines on
// the disk, and with [TuneOptions.WorkDir] it can be resumed.
package tesseract
