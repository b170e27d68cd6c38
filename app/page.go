package app

import (
	"cmp"
	"slices"
	"sync"

	"catchword/assets"
	"catchword/engine/lexicon"
	"catchword/engine/lines"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/rerun"
	"catchword/labels"
)

// A Page is one page as the current models and the curator's labels see it.
// It never changes: an edit or a new model gives a new Page. Figures that are
// not known, or not drawn from the chosen evidence, are [page.Unknown].
type Page struct {
	Name     string
	OCR      *page.Page // never nil, and without boxes if there is no OCR
	Run      string     // that the OCR is from: where the chosen run lacks a page, another stands in
	HasOCR   bool
	HasImage bool
	// Err is why the page failed. It then has no figures, but if only its
	// image is at fault it still has its boxes and their verdicts.
	Err error

	Verdicts []page.Verdict // by box
	quality.Assessment
	NoiseShare float64
	Confidence float64 // the mean of the boxes'
	Lexicality float64
	Language   string  // in English, or "" if it is not known
	Gain       float64 // in accuracy, expected of a rerun

	// Truths are the page's transcriptions, scaled to its present size, with
	// those that lie on no line of the OCR.
	Truths []Truth

	leaf       leaf
	measured   *measured
	models     *models
	version    uint64
	entered    labels.Entered
	labels     []page.Label // by box, as entered; nil if there are none
	truthOf    []int        // by line, an index in Truths or -1
	prediction noise.Prediction
	reading    *lexicon.Reading
	estimates  func() []float64     // of each line's accuracy
	blocks     func() []rerun.Block // Schneider's measures
	judged     func() []Block
}

func (c *Collection) predict(m *measured) *Page {
	version := c.version.Load() // before what it counts is read
	p := c.predictWith(m, c.models.Load())
	p.version = version
	return p
}

func (c *Collection) predictWith(m *measured, with *models) *Page {
	entered, err := c.entered(m.Name)
	return newPage(m, with, entered, cmp.Or(m.err, err))
}

// unlabelled is the page as it would be without any labels.
func (p *Page) unlabelled() *Page {
	entered := p.entered
	if entered.Labels = nil; len(p.entered.Labels) == 0 {
		return p
	}
	return newPage(p.measured, p.models, entered, p.Err)
}

func newPage(m *measured, with *models, entered labels.Entered, err error) *Page {
	unknown := page.Unknown()
	p := &Page{
		Name: m.Name, OCR: m.Page, Run: m.Run, HasOCR: m.HasOCR, HasImage: m.Image != "", Err: err,
		Assessment: quality.Assessment{Accuracy: unknown, Low: unknown, High: unknown, MissedText: unknown},
		NoiseShare: unknown, Confidence: unknown, Lexicality: unknown, Gain: unknown,
		leaf: m.leaf, measured: m, models: with, entered: entered,
	}
	p.applyLabels()
	p.placeTruths()
	p.reading = with.lexicon.Read(p.OCR)
	p.estimates = sync.OnceValue(func() []float64 { return with.lines().Estimate(p.linesInput()) })
	p.blocks = sync.OnceValue(func() []rerun.Block { return rerun.Measure(p.OCR, with.lexicon, p.year()) })
	p.judged = sync.OnceValue(p.judgeBlocks)
	if p.Err != nil {
		return p
	}
	p.Assessment = with.quality().Assess(p.qualityInput())
	if len(p.OCR.Boxes) == 0 || m.evidence == quality.Image {
		return p
	}
	p.Lexicality = p.reading.Lexicality(0, len(p.OCR.Boxes))
	p.Language = lexicon.LanguageName(p.reading.Language)
	if gain := with.gainFrom(p.Run); gain != nil {
		p.Gain = gain.Page(p.blocks())
	}
	if m.evidence != quality.Text {
		p.NoiseShare, p.Confidence = noise.Share(p.Verdicts), meanConfidence(p.OCR.Boxes)
	}
	return p
}

func (p *Page) applyLabels() {
	var placed []int
	if len(p.entered.Labels) > 0 {
		placed = labels.PlaceLabels(p.OCR, p.entered.Labels)
		p.labels = make([]page.Label, len(placed))
	}
	for box, i := range placed {
		if i >= 0 {
			p.labels[box] = p.entered.Labels[i].Label
		}
	}
	p.prediction = p.models.noise().Predict(p.measured.boxes, p.labels)
	p.Verdicts = p.prediction.Verdicts
	for box, i := range placed {
		if i >= 0 {
			p.Verdicts[box].Source = p.entered.Labels[i].Source
		}
	}
}

func (p *Page) placeTruths() {
	p.truthOf = labels.PlaceTruths(p.OCR, p.entered.Truths)
	for _, t := range p.entered.Truths {
		on := t.On(p.OCR)
		t.Over = scaled(t.Over, t.Size, p.OCR)
		t.Rect, t.Outline, t.Size = on.Rect, on.Outline, sizeOf(p.OCR)
		p.Truths = append(p.Truths, t)
	}
}

// seen is the page and its verdicts as far as the evidence reaches.
func (p *Page) seen() (*page.Page, []page.Verdict) {
	if p.measured.evidence != quality.Text {
		return p.OCR, p.Verdicts
	}
	text := p.OCR.TextOnly()
	return text, p.models.noise().Predict(noise.Measure(text, nil), nil).Verdicts
}

func (p *Page) linesInput() lines.Input {
	seen, verdicts := p.seen()
	return lines.Input{Page: seen, Verdicts: verdicts, Reading: p.reading}
}

func (p *Page) qualityInput() quality.Input {
	m := p.measured
	seen, verdicts := p.seen()
	in := quality.Input{
		Page: seen, Verdicts: verdicts, Reading: p.reading, HasOCR: p.HasOCR,
		Print: m.scan.Print, Allographs: m.scan.Allographs, Evidence: m.evidence,
	}
	if seen == p.OCR {
		in.Columns = m.boxes.Columns()
	}
	return in
}

func (p *Page) year() int { return cmp.Or(p.leaf.c.options.Year, p.OCR.Year) }

func meanConfidence(boxes []page.Box) float64 {
	var sum, n float64
	for i := range boxes {
		if page.Known(boxes[i].Confidence) {
			sum, n = sum+boxes[i].Confidence, n+1
		}
	}
	return sum / n // unknown for none
}

// Words counts the page's words, which a line without words is not.
func (p *Page) Words() int {
	n := len(p.OCR.Boxes)
	for i := range p.OCR.Lines {
		if p.OCR.Lines[i].Wordless {
			n--
		}
	}
	return n
}

// Explain says in a curator's words why the model thinks as it does of a box.
func (p *Page) Explain(box int) []string {
	return p.models.noise().Explain(p.measured.boxes, p.Verdicts, box)
}

// doubt is how far from certain the model must be for a box to be doubtful.
const doubt = 0.2

// Doubtful lists the unlabelled boxes that the model is unsure of, in reading order.
func (p *Page) Doubtful() []int {
	var boxes []int
	for i, v := range p.Verdicts {
		if v.Source == page.Model && min(v.PText, 1-v.PText) >= doubt {
			boxes = append(boxes, i)
		}
	}
	return boxes
}

// LineAccuracy estimates the share of a line's characters that are right. The
// image alone says nothing of single lines, so there it is the page's.
func (p *Page) LineAccuracy(line int) float64 {
	if p.measured.evidence == quality.Image {
		return p.Accuracy
	}
	return p.estimates()[line]
}

// LineLexicality is how close a line's words are to those of the lexicon.
func (p *Page) LineLexicality(line int) float64 {
	if p.measured.evidence == quality.Image {
		return page.Unknown()
	}
	return p.reading.Lexicality(p.OCR.Lines[line].First, p.OCR.Lines[line].End)
}

// DoubtfulWords lists the boxes of a line that are likely to be misread.
func (p *Page) DoubtfulWords(line int) []int { return lines.Doubtful(p.linesInput(), line) }

// Truth is what the curator made of a line, if anything.
func (p *Page) Truth(line int) (Truth, bool) {
	if i := p.truthOf[line]; i >= 0 {
		return p.Truths[i], true
	}
	return Truth{}, false
}

// transcriptions are the page's finished truths.
func (p *Page) transcriptions() []page.Transcription {
	var done []page.Transcription
	for _, t := range p.Truths {
		if t.State == Done {
			done = append(done, t.On(p.OCR))
		}
	}
	return done
}

// A Block is what the text of a paragraph says of its quality.
type Block struct {
	rerun.Block
	Sufficient bool
	Gain       float64
}

// Blocks measures each of the OCR's blocks by Schneider's method.
func (p *Page) Blocks() []Block { return p.judged() }

func (p *Page) judgeBlocks() []Block {
	c := p.leaf.c
	gain := p.models.gainFrom(p.Run)
	blocks := make([]Block, len(p.blocks()))
	for i, b := range p.blocks() {
		blocks[i] = Block{b, assets.Blocks().Sufficient(b, c.options.threshold()), page.Unknown()}
		if gain != nil {
			blocks[i].Gain = gain.Block(b)
		}
	}
	return blocks
}

func (o Options) threshold() float64 { return cmp.Or(o.Threshold, 0.95) }

func (p *Page) hasLabels() bool {
	return slices.ContainsFunc(p.labels, func(l page.Label) bool { return l != page.Unlabelled })
}
