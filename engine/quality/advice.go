package quality

import (
	"fmt"
	"math"
)

// Advice is the next step for a page.
type Advice uint8

// The steps, from the cheapest.
const (
	Accept Advice = iota
	Clean
	TranscribeAndTune
	Rerun
	Rescan
	Rekey
)

// Advices lists every step.
func Advices() []Advice { return []Advice{Accept, Clean, TranscribeAndTune, Rerun, Rescan, Rekey} }

// String is the step as commands and the window spell it.
func (a Advice) String() string {
	return [...]string{"accept", "clean", "transcribe and tune", "rerun", "rescan", "rekey"}[a]
}

const (
	goodEnough = 0.95 // from here on correcting is cheaper than rekeying (Blando, section 1)
	readable   = 0.8  // a page that reads this well is not worth scanning again
	hopeless   = 0.5
)

func (a *Assessment) say(advice Advice, headline, remedy string) {
	a.Advice, a.Headline, a.Remedy = advice, headline, remedy
}

// advise names the cause that costs most, and the cheapest step that cures it.
func (a *Assessment) advise(in *Input, f *features) {
	w := &f.words
	noise := w.noise / max(w.text, 1) * f.coverage // the accuracy that cleaning would give back
	lost := a.MissedText >= 0.1 || a.has(MissedText) && in.Evidence != All
	switch {
	case in.Print != nil && in.Print.Print < 10 && a.has(Picture):
		a.say(Accept, "A picture with no text", "There is nothing here to read.")
		if w.noise+w.text > 0 {
			a.say(Clean, "A picture with no text", "Cleaning drops what the OCR read from the picture.")
		}
	case (a.Accuracy < readable || in.Evidence == Image && a.has(LowResolution)) && a.adviseRescan(in):
	case in.Evidence == Image:
		a.adviseBeforeOCR(in.Print)
	case len(in.Page.Boxes) == 0 && in.Print == nil:
		a.say(Rerun, "No text", "The OCR found nothing. Unless the page is blank, run it again.")
	case lost || len(in.Page.Boxes) == 0:
		a.say(Rerun, "Much of the print was not read", a.preparation(in.Print)+".")
		if a.MissedText < 0.3 {
			a.Headline = "Some of the print was not read"
		}
	case a.has(WrongModel):
		a.say(Rerun, "Likely the wrong model or language", "Rerun the OCR with a model for this typeface and language. If there is none, transcribe some lines and tune one.")
	case a.Accuracy < readable && a.has(InverseVideo, Skew):
		a.say(Rerun, a.obstacle(), a.preparation(in.Print)+".")
	case noise >= 0.02 && noise >= (1-a.Accuracy)/3:
		gain := max(math.Round(100*min(noise, 1-a.Accuracy)), 1)
		a.say(Clean, "Noise read as text", fmt.Sprintf("Cleaning drops the boxes marked as noise: about +%.0f points.", gain))
	case a.Accuracy >= goodEnough:
		a.say(Accept, "Reads well", "Nothing needs doing.")
	case a.Accuracy < hopeless:
		a.say(Rekey, "Too many errors to correct", "Typing the page will be quicker than correcting it.")
	default:
		a.say(TranscribeAndTune, "Letters are misread", "Transcribe 40 to 85 lines of this book and tune the OCR to its type.")
	}
}

// adviseRescan reports whether the image itself lacks what the OCR needs.
func (a *Assessment) adviseRescan(in *Input) bool {
	const again = "Threshold the grey scan again, or scan the page in grey, then rerun the OCR."
	p := in.Print
	switch {
	case a.has(LowResolution):
		a.say(Rescan, "Resolution too low", "Scan the page again at 300 dpi or more.")
	case p == nil:
		return false
	case p.Print < 10 && p.Dirt.Border+p.Dirt.Stray > 0.3:
		a.say(Rescan, "Too dark to read", "No print can be made out. Scan the page again.")
	case p.Bilevel && (a.has(TouchingCharacters) || a.has(Speckle) && (p.Type.Merged > 0.15 || a.Accuracy < hopeless)):
		a.say(Rescan, "Binarised too dark", again)
	case p.Bilevel && a.has(BrokenCharacters) && !a.has(Speckle):
		a.say(Rescan, "Binarised too light", again)
	case a.has(BrokenCharacters, TouchingCharacters) && a.Accuracy < hopeless && a.MissedText < 0.3:
		a.say(Rekey, "The print itself is damaged", "A new scan is unlikely to help. Type the page, or look for a better copy.")
	default:
		return false
	}
	return true
}

func (a *Assessment) adviseBeforeOCR(p *Print) {
	switch {
	case a.has(InverseVideo) || a.has(Skew, Speckle, DarkBorder) && a.Accuracy < 0.7:
		a.say(Rerun, a.obstacle(), a.preparation(p)+".")
	case a.Accuracy < 0.7:
		a.say(TranscribeAndTune, "Hard type for the OCR", "Run the OCR, then transcribe some lines and tune it to this type.")
	default:
		a.say(Accept, "The scan is fit for OCR", "Nothing needs doing to the image.")
	}
}

// obstacles are what a rerun must first be rid of, the gravest first.
var obstacles = []struct {
	kind           ProblemKind
	headline, cure string
}{
	{InverseVideo, "Light print on a dark ground", "Invert the dark areas"},
	{Speckle, "Speckle among the print", "Remove the speckle"},
	{Skew, "The page is crooked", "Straighten the scan"},
	{Marginalia, "Notes in the margin", "Mark the side notes as a region of their own"},
	{DarkBorder, "A dark border", "Crop the border"},
	{Picture, "A picture among the print", "Mask the picture"},
}

func (a *Assessment) obstacle() string {
	for _, o := range obstacles {
		if a.has(o.kind) {
			return o.headline
		}
	}
	return ""
}

// preparation says what to change so that a rerun does better.
func (a *Assessment) preparation(p *Print) string {
	if p != nil && !p.Bilevel && p.Dirt.Black > 0.5 && !a.has(InverseVideo) {
		return "Crop the scan to the page or threshold it locally, then rerun the OCR"
	}
	for _, o := range obstacles {
		if a.has(o.kind) {
			return o.cure + ", then rerun the OCR"
		}
	}
	return "Rerun the OCR with another layout analysis"
}
