//go:build !headless

package ui

import (
	"catchword/app"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
)

// A host passes on what one view asks of another. Each view's package declares
// the few of these methods that it uses.
type host struct{ ws *workspace }

func (h host) AskOCR(only []string, like string) { h.ws.ocr.AskOCR(only, like) }
func (h host) AskTuning()                        { h.ws.ocr.AskTuning() }
func (h host) ChooseCollection()                 { h.ws.window.ChooseCollection() }
func (h host) ChoosePage(name string)            { h.ws.pages.ChoosePage(name) }
func (h host) ExportModel()                      { h.ws.transfer.ExportModel() }
func (h host) ExportReport()                     { h.ws.transfer.ExportReport() }
func (h host) ImportModel()                      { h.ws.transfer.ImportModel() }
func (h host) ListPages(q app.Query)             { h.ws.pages.ListPages(q) }
func (h host) PaintNoPage(p *paint.Pen)          { h.ws.pages.PaintNoPage(p) }
func (h host) Retrain()                          { h.ws.model.Retrain() }
func (h host) ShowModel()                        { h.ws.Show(session.InModel) }
func (h host) StartReview()                      { h.ws.pages.Review.Start() }
func (h host) SwitchRun(name string)             { h.ws.window.switchRun(name) }
func (h host) Train(then func())                 { h.ws.model.Train("", then) }
func (h host) TranscribePage()                   { h.ws.lines.TranscribePage() }
func (h host) TranscribeSelection()              { h.ws.lines.TranscribeSelection() }
func (h host) Tuned()                            { h.ws.model.Load() }

func (h host) CompareRuns(page string, runs [2]string) {
	h.ws.compare.Choose(runs)
	h.ws.compare.Open(page)
}

func (h host) ExportPages(names []string)           { h.ws.transfer.ExportPages(names) }
func (h host) Improve(names []string, model string) { h.ws.improver.Pages(names, model) }

func (h host) OfferLike(page, read, right string) { h.ws.mend.OfferLike(page, read, right) }

func (h host) OfferConflicts() { h.ws.team.OfferConflicts() }
func (h host) ShowLost()       { h.ws.mend.ShowLost() }

func (h host) ResumeAfter(page string, line int) { h.ws.pages.Text.ResumeAfter(page, line) }
func (h host) Proofreading() bool                { return h.ws.pages.Text.Editing() }
