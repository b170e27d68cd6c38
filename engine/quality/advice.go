package quality

import (
	"fmt"
	"math"

	"catchword/engine/page"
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
	Reorder // as cheap as cleaning
)

// Advices lists every step.
func Advices() []Advice {
	return []Advice{Accept, Clean, Reorder, TranscribeAndTune, Rerun, Rescan, Rekey}
}

// String is the step as commands and the window spell it.
func (a Advice) String() string {
	return [...]string{"accept", "clean", "transcribe and tune", "rerun", "rescan", "rekey", "reorder"}[a]
}

// The accuracies at which the advice changes. Only the first has a source: the
// others are round numbers, set by eye on the corpus.
const (
	goodEnough = 0.95 // from here on correcting is cheaper than rekeying (Blando, section 1)
	readable   = 0.8  // a page that reads this well is not worth scanning again
	fitForOCR  = 0.7  // foretold from the image alone
	hopeless   = 0.5  // more characters are wrong than right
)

// The other levels of the advice, likewise set by eye.
const (
	worthImproving = 0.03    // the accuracy that improving is expected to gain
	worthRerun     = 0.1     // the share of the print that was missed
	mostMissed     = 0.3     // the same, from which it is the page's main loss
	worthClean     = 0.02    // the accuracy that noise costs
	noiseOfLoss    = 1.0 / 3 // and its share of all that is lost
	leastPrint     = 10      // x-heights of print: about two words
	tooDark        = 0.3     // the share of the image in borders and stray ink
	manyMerged     = 0.15    // the share of the print whose letters have run together
	mostlyGround   = 0.5     // the share of a grey scan that one threshold makes black
)

func (a *Assessment) say(advice Advice, headline, remedy string) {
	a.Advice, a.Headline, a.Remedy = advice, headline, remedy
}

// advise names the cause that costs most, and the cheapest step that cures it and can be taken.
func (a *Assessment) advise(in *Input, f *features) {
	a.adviseByCause(in, f)
	gain := a.Reach - a.Accuracy
	switch {
	case a.Advice == Accept || a.Advice == Clean && a.has(Picture) && f.words.text < leastToJudge:
	case in.NoImage && a.Advice != Clean:
		a.say(Rescan, a.Headline, "Nothing can be read again or transcribed without the scan. Put it beside the OCR file.")
	case in.Turned || a.Advice == Rescan && a.has(LowResolution, Blur): // the forecast has seen no such scans
	case gain >= worthImproving && a.Reach >= hopeless && (a.Advice != Clean || gain > 2*f.cleaningGain(in)):
		a.say(Rerun, a.Headline, fmt.Sprintf("Improve repairs the scan and reads it again: about +%.0f points.", 100*gain))
	case a.Advice == Clean && gain >= f.cleaningGain(in)+worthImproving:
		a.Remedy += fmt.Sprintf(" Improving wins about +%.0f.", 100*gain)
	case a.Advice == Rerun && in.isImproved() && a.Accuracy < hopeless:
		a.say(Rekey, a.Headline, "Improve has done what it can. Set the crop, turn or threshold by hand, or type the page.")
	case a.Advice == Rerun && in.isImproved():
		a.adviseByAccuracy()
	}
	if in.Evidence == Image && page.Known(a.Reach) && a.Advice == Accept && !a.has(Picture) {
		a.say(Rerun, a.Headline, fmt.Sprintf("Improve reads the page: about %.0f%% will be right.", 100*a.Reach))
	}
}

// cleaningGain is the accuracy that dropping the boxes marked as noise is expected to give: their
// characters where they are noise, less those where they are text after all.
func (f *features) cleaningGain(in *Input) float64 {
	var net float64
	for i, chars := range f.words.chars {
		net += chars * max(1-2*in.pText(i), 0)
	}
	return net / max(f.words.text, 1) * f.coverage
}

func (a *Assessment) adviseByCause(in *Input, f *features) {
	noise := f.cleaningGain(in)
	lost := a.MissedText >= worthRerun || a.has(MissedText) && in.Evidence != All
	switch {
	case in.Turned:
		a.say(Rerun, "The scan is turned", "Improve turns the scan upright and reads it again.")
	case in.Print != nil && in.Print.Print < leastPrint && a.has(Picture):
		a.say(Accept, "A picture with no text", "There is nothing here to read.")
		if f.words.noise > 0 {
			a.say(Clean, "A picture with no text", "Cleaning drops what the OCR read from the picture.")
		}
	case (a.Accuracy < readable || in.Evidence == Image && a.has(LowResolution)) && a.adviseRescan(in):
	case in.Evidence == Image:
		a.adviseBeforeOCR()
	case len(in.Page.Boxes) == 0 && in.Print == nil:
		a.say(Rerun, "No text", "The OCR found nothing. Unless the page is blank, improve it.")
	case lost || len(in.Page.Boxes) == 0:
		a.say(Rerun, "Much of the print was not read", byImproving)
		if a.MissedText < mostMissed {
			a.Headline = "Some of the print was not read"
		}
	case a.has(WrongModel):
		a.say(Rerun, "Likely the wrong model or language", "Improve reads it with a model that suits this typeface and language.")
	case a.Accuracy < readable && a.has(InverseVideo, Skew):
		a.say(Rerun, a.obstacle(), byImproving)
	case noise >= worthClean && noise >= noiseOfLoss*(1-a.Accuracy):
		gain := max(math.Round(100*min(noise, 1-a.Accuracy)), 1)
		a.say(Clean, "Noise read as text", fmt.Sprintf("Cleaning drops the boxes marked as noise: about +%.0f points.", gain))
	default:
		a.adviseByAccuracy()
	}
}

const (
	byImproving    = "Improve repairs the scan and reads it again."
	byProofreading = "Accept it, or proofread its doubtful words for an exact text."
)

func (a *Assessment) adviseByAccuracy() {
	switch {
	case a.Accuracy >= goodEnough:
		a.say(Accept, "Reads well", byProofreading)
	case a.Accuracy < hopeless:
		a.say(Rekey, "Too many errors to correct", "Typing the page will be quicker than correcting it.")
	default:
		a.say(TranscribeAndTune, "Letters are misread", "Transcribe 15 to 60 lines of this book and tune the OCR to its type.")
	}
}

// adviseRescan reports whether the image itself lacks what the OCR needs.
func (a *Assessment) adviseRescan(in *Input) bool {
	const again = "Threshold the grey scan again, or scan the page in grey, then rerun the OCR."
	p := in.Print
	switch {
	case a.has(LowResolution):
		a.say(Rescan, "Resolution too low", "Scan the page again at 300 dpi or more.")
	case a.has(Blur):
		a.say(Rescan, "Out of focus", "Scan the page again, in focus.")
	case p == nil:
		return false
	case p.Print < leastPrint && p.Dirt.Border+p.Dirt.Stray > tooDark:
		a.say(Rescan, "Too dark to read", "No print can be made out. Scan the page again.")
	case p.Bilevel && (a.has(TouchingCharacters) || a.has(Speckle) && (p.Type.Merged > manyMerged || a.Accuracy < hopeless)):
		a.say(Rescan, "Binarised too dark", again)
	case p.Bilevel && a.has(BrokenCharacters) && !a.has(Speckle):
		a.say(Rescan, "Binarised too light", again)
	case a.has(BrokenCharacters, TouchingCharacters) && a.Accuracy < hopeless && a.MissedText < mostMissed:
		a.say(Rekey, "The print itself is damaged", "A new scan is unlikely to help. Type the page, or look for a better copy.")
	default:
		return false
	}
	return true
}

func (a *Assessment) adviseBeforeOCR() {
	switch {
	case a.has(InverseVideo) || a.has(Skew, Speckle, DarkBorder) && a.Accuracy < fitForOCR:
		a.say(Rerun, a.obstacle(), byImproving)
	case a.Accuracy < fitForOCR:
		a.say(TranscribeAndTune, "Hard type for the OCR", "Run the OCR, then transcribe some lines and tune it to this type.")
	default:
		a.say(Accept, "The scan is fit for OCR", "Nothing needs doing to the image.")
	}
}

// obstacle is the headline of the gravest of the page's problems that a repair removes, or "".
func (a *Assessment) obstacle() string {
	for _, p := range problems {
		if p.headline != "" && a.has(p.kind) {
			return p.headline
		}
	}
	return ""
}
