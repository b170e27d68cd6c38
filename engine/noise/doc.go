// Package noise tells the boxes that hold print from those that an OCR engine
// drew around specks, borders and pictures. It follows Gupta et al., "Automatic
// Assessment of OCR Quality in Historical Documents" (2015): every box gets a
// first label, and a small network then relabels each in the light of its
// neighbours' labels until none changes.
//
// There are two methods. [Paper] is the published one: three rules give the
// first labels, and a 7-8-2 network relabels. [Full] keeps the plan, but has a
// network give the first labels too, and knows far more of each box: its size
// against the page's own type, its spelling, its line, the text around it and,
// where there is an image, its ink.
//
// A page goes one way:
//
//	ink := noise.MeasureInk(p, scan)   // optional, and worth caching
//	m := noise.Measure(p, ink)         // knows nothing of any model
//	prediction := model.Predict(m, labels)
//
// Print that runs sideways, upside down or at a slant is turned upright first.
// Every length is measured in text heights and every confidence against the
// page's others, so neither the resolution nor the engine's scale matters.
// Evidence that a page lacks is NaN, and the networks are trained on pages with
// each kind of evidence taken away, down to plain text.
//
// A curator's labels work twice. In Predict they are fixed neighbours, and
// precedents for the like boxes of their page. [Retrain] then teaches them to
// the networks for other pages, and keeps the result only if held-out labels
// show that it is better.
//
// Models and measures are never changed once made, and goroutines may share them.
package noise
