package assess

import (
	"cmp"
	"image"
	"iter"
	"slices"
	"strings"
	"sync"

	"catchword/app/internal/input"
	"catchword/app/internal/models"
	"catchword/app/internal/place"
	"catchword/assets"
	"catchword/engine/lexicon"
	"catchword/engine/lines"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/rerun"
	"catchword/engine/structure"
	"catchword/labels"
)

// A Result is a [Page] with all that it was computed from. It never changes.
type Result struct {
	*Page
	Parsed   *input.ParsedPage
	Measured *Measured
	Models   *models.Set
	Version  uint64 // the [Predictor.Version] that it was made at
	Entered  labels.Entered

	Labels        []page.Label // by box, as entered; nil if there are none
	TruthOf       []int        // by line, an index in Truths or -1
	Text          *place.Text  // the words with their corrections
	Now           func() *Now  // the page as it now stands
	Noise         noise.Prediction
	Structure     *structure.Structure
	Reading       *lexicon.Reading
	LineEstimates func() []float64     // of each line's accuracy
	BlockMeasures func() []rerun.Block // Schneider's measures

	settings Settings
	judged   func() []Block
}

// ResultOf returns the result that a page is the public part of.
func ResultOf(p *Page) *Result { return p.result }

// Settings are the user's choices that a page's figures depend on.
type Settings struct {
	Year      int     // of printing; 0 takes it from the page
	Threshold float64 // the accuracy at which a block is sufficient
}

// NewResult predicts a page. If err is set the page has verdicts but no figures.
func NewResult(m *Measured, with *models.Set, entered labels.Entered, settings Settings, err error) *Result {
	unknown := page.Unknown()
	shown := &Page{
		Name: m.Name, OCR: m.Page, Run: m.Run, HasOCR: m.HasOCR, HasImage: m.Image != "", Err: err,
		Assessment: quality.Assessment{Accuracy: unknown, Low: unknown, High: unknown, MissedText: unknown, Reach: unknown},
		NoiseShare: unknown, Confidence: unknown, Lexicality: unknown, Gain: unknown,
		Status: PageStatus(entered.Marks[StatusMark]), Note: entered.Marks[NoteMark], Assignee: entered.Marks[AssigneeMark],
	}
	p := &Result{Page: shown, Parsed: &m.ParsedPage, Measured: m, Models: with, Entered: entered, settings: settings}
	shown.result = p
	p.applyLabels()
	p.placeTruths()
	p.Text = place.NewText(p.Name, p.OCR, entered, p.TruthOf)
	p.findStructure()
	p.Now = sync.OnceValue(func() *Now { return newNow(p) })
	p.Reading = with.Lexicon.Read(p.OCR)
	p.LineEstimates = sync.OnceValue(func() []float64 { return with.Lines().Estimate(p.LinesInput()) })
	p.BlockMeasures = sync.OnceValue(func() []rerun.Block { return rerun.Measure(p.OCR, with.Lexicon, p.year()) })
	p.judged = sync.OnceValue(p.judgeBlocks)
	if p.Err != nil {
		return p
	}
	p.Assessment = with.Quality().Assess(p.QualityInput())
	p.Gain = p.Reach - p.Accuracy
	if len(p.OCR.Boxes) == 0 || m.Evidence == quality.Image {
		return p
	}
	p.Assessment = p.Mended(p.mendedShare(0, len(p.OCR.Lines)))
	if m.Evidence != quality.Text {
		p.Assessment = p.Disordered(p.Structure.Doubts)
	}
	p.Gain = max(p.Reach-p.Accuracy, 0)
	p.Lexicality = p.Reading.Lexicality(0, len(p.OCR.Boxes))
	p.Language = lexicon.LanguageName(p.Reading.Language)
	if gain := with.GainFrom(p.Run); gain != nil {
		p.Gain = gain.Page(p.BlockMeasures())
	}
	if m.Evidence != quality.Text {
		p.NoiseShare, p.Confidence = noise.Share(p.Verdicts), meanConfidenceByBox(p.OCR.Boxes)
	}
	return p
}

// Unlabelled is the page as it would be without any labels or corrections.
func (p *Result) Unlabelled() *Result {
	entered := p.Entered
	if len(entered.Labels)+len(entered.Corrections) == 0 {
		return p
	}
	entered.Labels, entered.Corrections = nil, nil
	return p.With(entered)
}

// With is the same reading of the page with other things entered.
func (p *Result) With(entered labels.Entered) *Result {
	return NewResult(p.Measured, p.Models, entered, p.settings, p.Err)
}

func (p *Result) applyLabels() {
	var placed []int
	if len(p.Entered.Labels) > 0 {
		placed = labels.PlaceLabels(p.OCR, p.Entered.Labels)
		p.Labels = make([]page.Label, len(placed))
	}
	for box, i := range placed {
		if i >= 0 {
			p.Labels[box] = p.Entered.Labels[i].Label
		}
	}
	p.Noise = p.Models.Noise().Predict(p.Measured.Boxes, p.Labels)
	p.Verdicts = p.Noise.Verdicts
	for box, i := range placed {
		if i >= 0 {
			p.Verdicts[box].Source = p.Entered.Labels[i].Source
		}
	}
}

func (p *Result) placeTruths() {
	p.TruthOf = labels.PlaceTruths(p.OCR, p.Entered.Truths)
	for _, t := range p.Entered.Truths {
		p.Truths = append(p.Truths, place.Rescaled(t, p.OCR))
	}
}

// seen is the page and its verdicts as far as the evidence reaches.
func (p *Result) seen() (*page.Page, []page.Verdict) {
	if p.Measured.Evidence != quality.Text {
		return p.OCR, p.Verdicts
	}
	text := p.OCR.TextOnly()
	return text, p.Models.Noise().Predict(noise.Measure(text, nil), nil).Verdicts
}

// LinesInput is what the line model is given.
func (p *Result) LinesInput() lines.Input {
	seen, verdicts := p.seen()
	return lines.Input{Page: seen, Verdicts: verdicts, Reading: p.Reading}
}

// QualityInput is what the page model is given.
func (p *Result) QualityInput() quality.Input {
	m := p.Measured
	seen, verdicts := p.seen()
	in := quality.Input{
		Page: seen, Verdicts: verdicts, Reading: p.Reading, HasOCR: p.HasOCR,
		Print: m.OfScan.Print, Allographs: m.OfScan.Allographs, Evidence: m.Evidence, NoImage: !p.HasImage, Book: input.BookOf(p.Name),
	}
	if p.Models.Installed != p.Models.Lexicon {
		in.Reading = p.Models.Installed.Read(p.OCR)
	}
	if seen == p.OCR {
		in.Columns = m.Boxes.Columns()
	}
	return in
}

func (p *Result) year() int { return cmp.Or(p.settings.Year, p.OCR.Year) }

// meanConfidenceByBox is the mean of the known confidences, with each box
// counting once. [page.MeanConfidence] weights them by length instead.
func meanConfidenceByBox(boxes []page.Box) float64 {
	var sum, n float64
	for i := range boxes {
		if page.Known(boxes[i].Confidence) {
			sum, n = sum+boxes[i].Confidence, n+1
		}
	}
	return sum / n // unknown for none
}

// Transcriptions are the page's finished truths.
func (p *Result) Transcriptions() []page.Transcription {
	var done []page.Transcription
	for _, t := range p.Truths {
		if t.State == labels.Done {
			done = append(done, t.On(p.OCR))
		}
	}
	return done
}

func (p *Result) judgeBlocks() []Block {
	gain := p.Models.GainFrom(p.Run)
	blocks := make([]Block, len(p.BlockMeasures()))
	for i, b := range p.BlockMeasures() {
		blocks[i] = Block{b, assets.Blocks().Sufficient(b, p.settings.Threshold), page.Unknown()}
		if gain != nil {
			blocks[i].Gain = gain.Block(b)
		}
	}
	return blocks
}

// HasLabels reports whether any box has a label.
func (p *Result) HasLabels() bool {
	return slices.ContainsFunc(p.Labels, func(l page.Label) bool { return l != page.Unlabelled })
}

// Candidates are the lines that could still be transcribed.
func (p *Result) Candidates() (fresh, skipped []lines.Candidate) {
	for _, c := range lines.Candidates(p.Name, lines.Input{Page: p.OCR, Verdicts: p.Verdicts, Reading: p.Reading}, p.LineEstimates()) {
		c.Text = strings.Clone(c.Text) // or it may keep the whole file in memory
		switch t, ok := p.Truth(c.Line); {
		case ok && t.State == labels.Skipped:
			skipped = append(skipped, c)
		case !ok && !p.transcribedOver(c.Rect):
			fresh = append(fresh, c)
		}
	}
	return fresh, skipped
}

// transcribedOver reports whether most of a line lies under transcriptions
// that divide the print differently.
func (p *Result) transcribedOver(line image.Rectangle) bool {
	var covered float64
	for _, t := range p.Truths {
		if both := t.Rect.Intersect(line); t.State == labels.Done && 2*both.Dy() > min(line.Dy(), t.Rect.Dy()) {
			covered += float64(both.Dx())
		}
	}
	return covered > place.SameBox*float64(line.Dx())
}

// LabelWorth yields each unlabelled box with the worth of asking about it.
func (p *Result) LabelWorth() iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		if p.Err != nil || !p.OCR.Placed() {
			return
		}
		for box, worth := range p.Models.Noise().Worth(p.Measured.Boxes, p.Noise) {
			if p.Verdicts[box].Source == page.Model && !yield(box, worth) {
				return
			}
		}
	}
}
