package quality

import "catchword/engine/page"

// Mended returns the assessment after corrections have put right a share of the
// characters that were read. No correction makes up for missed print, or shows a page to be faultless.
func (a Assessment) Mended(share float64) Assessment {
	if share <= 0 || !page.Known(a.Accuracy) {
		return a
	}
	read := 1 - orElse(a.MissedText, 0)
	gain := min(share*read, max(min(read, 1-leastError)-a.Accuracy, 0))
	a.Accuracy, a.Low, a.High = a.Accuracy+gain, a.Low+gain, clamp(a.High+gain)
	if a.Accuracy >= goodEnough && (a.Advice == TranscribeAndTune || a.Advice == Rekey) {
		a.say(Accept, "Reads well, as corrected", byProofreading)
	}
	return a
}
