package quality

import (
	"math"

	"catchword/engine/page"
)

// features is a page as the forests see it, with the few figures that the
// diagnosis shares.
type features struct {
	names  []string // only if asked for
	values []float64
	named  bool

	builtin     bool // the built-in reader read it
	words       words
	layout      layout
	scale       scale
	confidence  float64 // of the text, on that scale
	doubted     float64 // expected errors for each character, by the engine's doubt in their words
	otherScript float64 // the share of the letters that are not Latin
	novelty     float64 // see [estimator.novelty]
	coverage    float64 // the share of the print that was read, as far as can be seen
	rough       float64 // a first estimate from the parts alone; 0 without OCR
}

func (f *features) add(name string, value float64) {
	if math.IsInf(value, 0) {
		value = page.Unknown()
	}
	f.values = append(f.values, value)
	if f.named {
		f.names = append(f.names, name)
	}
}

// describe measures a page, which must have been through [Input.usable]. The
// forests take the result after [features.addRough].
func describe(in *Input, spell *speller, named bool) *features {
	f := &features{values: make([]float64, 0, 96), named: named, coverage: 1, confidence: page.Unknown()}
	if in.Evidence == Image {
		f.coverage = 0
		f.addScan(in.Print)
		f.add("allographs", in.Allographs)
		return f
	}
	f.builtin = in.Page.Producer().Engine == page.Builtin
	f.words = readWords(in, spell)
	f.addWords()
	f.otherScript = otherScriptShare(in.Page)
	f.add("other script", f.otherScript)
	switch in.Evidence {
	case All:
		f.layout = measureLayout(in, f.words.chars)
		f.addConfidence(in)
		f.addBoxes()
		f.addCover(in)
		f.addType(in.Print)
	case OCR:
		f.layout = measureLayout(in, f.words.chars)
		f.addConfidence(in)
		f.addBoxes()
		f.addLayout(in)
		f.addLines(in.Page)
	default:
		f.addLines(in.Page)
		f.addLength(in.Print)
	}
	return f
}

// addCover sets the print that the boxes hold against the print that there is.
func (f *features) addCover(in *Input) {
	s, c := &in.Print.Survey, &in.Print.Cover
	var read, garbled, unbacked float64
	for i, under := range c.Under {
		p := in.pText(i)
		read += p * float64(under)
		garbled += (1 - p) * float64(under)
		if under == 0 {
			unbacked += f.words.chars[i]
		}
	}
	// Where words were read but no print was found, the words are believed.
	const usualPitch = 1.2 // characters in an x-height
	w := &f.words
	pitch := min(max((w.text+20*usualPitch)/(read+20), 0.8), 1.7)
	printed := max(w.text+pitch*(c.Missed-c.Doubt/2+garbled/2), 1)
	f.coverage = w.text / printed
	f.add("coverage", f.coverage)
	if f.builtin {
		// The built-in reader has tried every band of ink, so most of what it left is ornament.
		const reallyMissed = 0.25
		f.coverage = 1 - reallyMissed*(1-f.coverage)
	}
	f.add("missed", share(c.Missed, s.Print))
	f.add("surely missed", share(c.Missed-c.Doubt, s.Print))
	f.add("crumbs", share(c.Crumbs, s.Print))
	f.add("print under noise", share(garbled, s.Print))
	f.add("print under text", share(read, s.Print))
	f.add("characters by print read", share(w.text, read))
	f.add("characters by print", share(w.text, s.Print))
	f.add("characters on no print", unbacked/printed)
	f.add("noise by print", w.noise/printed)
	f.add("printed characters", printed)
}

// addLength sets plain text against its scan, if it has one. Without boxes only
// the amounts can be compared.
func (f *features) addLength(p *Print) {
	const leastPitch = 1 // characters in an x-height
	length, merged := page.Unknown(), page.Unknown()
	if p != nil {
		length, merged = share(f.words.text, p.Print), p.Type.Merged
		f.coverage = min(orElse(length/leastPitch, 1), 1)
	}
	f.add("characters by print", length)
	f.add("merged", merged)
}

func (f *features) addType(p *Print) {
	t, d := &p.Type, &p.Dirt
	f.add("stroke", t.Stroke)
	f.add("strokes", t.Strokes)
	f.add("letter width", t.Width)
	f.add("leading", t.Leading)
	f.add("chain length", t.Line)
	f.add("aligned", t.Aligned)
	f.add("slivers", t.Rough)
	f.add("touching", t.Touching)
	f.add("merged", t.Merged)
	f.add("display type", t.Large)
	f.add("small type", t.Small)
	f.add("fragments", t.Fragments)
	f.add("loops", t.Loops)
	f.add("pinholes", t.Pinholes)
	f.add("specks between lines", d.Between)
	f.add("foreign ink", d.Foreign)
	f.add("stray ink", d.Stray)
}

func (f *features) addScan(p *Print) {
	f.addType(p)
	d := &p.Dirt
	f.add("print", p.Print)
	f.add("x-height", min(p.XHeight, 30)) // more pixels than this change nothing
	f.add("skew", math.Abs(p.Skew))
	f.add("notes", float64(len(p.Notes)))
	f.add("border", d.Border)
	f.add("picture", d.Picture)
	f.add("specks", d.Everywhere)
	f.add("specks around", d.Around)
	f.add("specks around the worst", d.AroundWorst)
	f.add("crowded", d.Crowded)
	f.add("bridged", d.Bridged)
	f.add("masses", d.Masses)
	f.add("framed", d.Framed)
	f.add("cramped", p.Type.Cramped)
	f.add("clearance", p.Type.Clearance)
	f.add("framed and cramped", d.Framed*p.Type.Cramped)
	f.add("framed and dusty", d.Framed*d.Around)
	f.add("stroke in pixels", p.Type.Stroke*p.XHeight)
	f.add("darkened", d.Darkened)
	f.add("clotted", d.Clotted)
	f.add("dust", d.Dust)
	f.add("black", d.Black)
	f.add("white speckle factor", p.Blando.WhiteSpeckle)
	f.add("broken character factor", p.Blando.Broken())
	f.add("black to white", p.Blando.BlackToWhite)
	f.add("contrast", p.Grey.Contrast)
	f.add("sharpness", p.Grey.Sharpness)
	f.add("grain", p.Grey.Grain)
	f.add("uneven", p.Grey.Uneven)
}

// share is part over whole, and unknown if there is no whole.
func share(part, whole float64) float64 {
	if whole <= 0 {
		return page.Unknown()
	}
	return part / whole
}

func orElse(v, otherwise float64) float64 {
	if page.Known(v) {
		return v
	}
	return otherwise
}

func clamp(v float64) float64 { return min(max(v, 0), 1) }
