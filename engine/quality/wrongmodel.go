package quality

import (
	"slices"
	"strings"

	"golang.org/x/text/language"

	"catchword/engine/typeface"
)

// The levels from which a page is misread throughout. They were set by eye,
// and are checked on the corpus's own readings and on its Fraktur pages read with `eng`.
const (
	leastToJudge = 100 // characters
	// A poor reading is blamed on the model only if the file names another
	// language than the text's. A wretched one always is.
	poorConfidence, wretchedConfidence   = 0.7, 0.46 // of Tesseract 4 and 5
	poorMisspelling, wretchedMisspelling = 0.1, 0.17 // expected errors for each character, for other engines
	// mostlyWords is the edits to the lexicon, for each letter, below which the
	// words are sound whatever the engine thinks.
	mostlyWords = 0.13
)

// misread reports whether the words are wrong throughout. It asks less where
// the file names a model for another language than the text's. An unknown
// language that the engine reads with confidence is no fault of its model.
func (f *features) misread(in *Input) bool {
	w := &f.words
	poor, wretched := w.misspelt > poorMisspelling, w.misspelt > wretchedMisspelling
	if f.scale == lstmScale {
		poor, wretched = f.confidence < poorConfidence, f.confidence < wretchedConfidence
	}
	sound := w.distance < mostlyWords
	return w.text >= leastToJudge && (wretched && !sound || poor && in.otherLanguage())
}

// otherLanguage reports whether the text is in none of the file's languages.
// Models for a script or an old form of a language, such as frk, may fit any.
func (in *Input) otherLanguage() bool {
	if in.Reading == nil || in.Reading.Language == "" {
		return false
	}
	for model := range strings.SplitSeq(in.Page.Language, "+") {
		base, err := language.ParseBase(model)
		if code := base.String(); err != nil || len(code) != 2 || code == in.Reading.Language {
			return false
		}
	}
	return true
}

// otherType reports whether Tesseract read blackletter with models for roman type alone, or the reverse.
func (f *features) otherType(in *Input) bool {
	if in.Print == nil || in.isImproved() || f.scale != lstmScale || f.words.text < leastToJudge {
		return false
	}
	models := strings.Split(in.Page.Language, "+")
	all := func(are func(string) bool) bool {
		return !slices.ContainsFunc(models, func(model string) bool { return !are(model) })
	}
	return typeface.IsBlackletter(in.Print.Blackletter) && all(isForRoman) || typeface.IsRoman(in.Print.Blackletter) && all(isForBlackletter)
}

// isForRoman reports whether a model is named after a living language, as Tesseract's for roman type are.
func isForRoman(model string) bool {
	base, err := language.ParseBase(model)
	return err == nil && len(model) == 3 && len(base.String()) == 2
}

// isForBlackletter leaves out script/Fraktur, which reads roman type too.
func isForBlackletter(model string) bool {
	return model == "frk" || strings.HasSuffix(model, "_frak") || strings.HasSuffix(model, "_latf")
}

// modelFits reports whether the scan's type and the text's language are both those of the one model that read them.
func (in *Input) modelFits() bool {
	if in.Print == nil || in.Reading == nil || in.Reading.Language == "" {
		return false
	}
	if isForBlackletter(in.Page.Language) {
		return typeface.IsBlackletter(in.Print.Blackletter) && in.Reading.Language == "de"
	}
	return isForRoman(in.Page.Language) && typeface.IsRoman(in.Print.Blackletter) && !in.otherLanguage()
}
