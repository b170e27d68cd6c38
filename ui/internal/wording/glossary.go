//go:build !headless

package wording

// The explanations of the figures. Each is the tip of its figure wherever that
// is shown, and together they are the glossary under Help.
const (
	AboutAccuracy = "The share of the page's printed characters that the OCR text has right. Noise and missed text count against " +
		"it. It is an estimate: 19 pages in 20 lie within the range given."
	AboutNoise = "Boxes that hold no print: specks, borders, pictures or show-through that the OCR read as words. Cleaning " +
		"removes them."
	AboutMissed     = "The share of the page's print that no box covers. It can only be told from the scan."
	AboutConfidence = "How sure the OCR engine said it was. Engines differ in what they mean by it, and can be sure and wrong."
	AboutLexicality = "How close the text comes to words of the dictionary, allowing for historical spelling. It needs a dictionary " +
		"for the language."
	AboutLanguage = "The language whose dictionary fits the text best."
	AboutGain     = "How much a rerun is expected to add to the accuracy. It is learned at Retrain from pages that have two runs " +
		"and transcriptions."
	AboutPrecision = "Of the boxes that the model calls noise, the share that are noise."
	AboutRecall    = "Of the boxes that are noise, the share that the model finds."
	AboutF1        = "Precision and recall in one figure, which is high only if both are."
	AboutError     = "Wrong, missing and extra characters, as a share of the characters in the transcriptions."
	AboutRun       = "One OCR reading of the collection. Labels and transcriptions carry over from one run to another."
)

var Glossary = [][2]string{
	{"Accuracy", AboutAccuracy}, {"Noise", AboutNoise}, {"Missed text", AboutMissed},
	{"Confidence", AboutConfidence}, {"Lexicality", AboutLexicality}, {"Gain", AboutGain},
	{"Precision", AboutPrecision}, {"Recall", AboutRecall}, {"F1", AboutF1},
	{"Character error", AboutError}, {"Run", AboutRun},
}
