// Package overlay draws a page with what is known about it, and says what lies
// under the pointer. It knows nothing of windows: the same code fills the
// window's canvas, `catchword render` and the report.
//
// A [Picture] is the part that is slow to make and never changes: the scan as
// a pyramid of halved copies, or for a page without a scan its text set on
// blank paper. A [Scene] adds what changes with every key press: verdicts, line
// heat, the selection, the layers. A [Viewport] says which part to show.
//
// A frame is one image the size of the viewport, so its cost follows the size
// of the screen and not that of the scan or the number of boxes. The scan is
// resampled from the smallest copy that is at least as fine as the screen.
// Colours are then multiplied in, as a highlighter pen does it: paper takes the
// colour and ink stays black, so the print is as legible as before.
//
// No layer speaks by colour alone. Noise has an outline and text has none, a
// curator's label has a heavy outline and a tab, missed print is hatched, and
// the heat scale falls evenly in lightness.
package overlay
