package main

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"catchword/engine/learn"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/survey"
	"catchword/tools/internal/harness"
)

var evidences = []quality.Evidence{quality.All, quality.OCR, quality.Text, quality.Image}

func report(ctx context.Context, run harness.Run, readings []*reading) error {
	all, err := crossValidate(ctx, readings)
	if err != nil {
		return err
	}
	var out strings.Builder
	say := func(format string, a ...any) { out.WriteString(fmt.Sprintf(format, a...) + "\n") }
	row := func(name string, m quality.Method) {
		say("%-44s %4d pages  RMSE %5.2f  miss %5.2f  bias %+5.1f  r %.3f  Spearman %.2f  covered %5.1f%%  width %4.1f",
			name, m.Pages, 100*m.RMSE, 100*m.MeanMiss, 100*m.Bias, m.Correlation, m.Spearman, 100*m.Coverage, 100*m.Width)
	}
	withBands := func(m quality.Method) {
		row(m.Name, m)
		for _, b := range m.Bands {
			say("    %3.0f to %3.0f%%: %3d pages  RMSE %5.1f  width %4.1f", 100*b.From, 100*b.To, b.Pages, 100*b.RMSE, 100*b.Width)
		}
	}
	t := all.of(corpusRun, "")
	say("The corpus, cross-validated by book, in points")
	for _, e := range evidences {
		withBands(t.joint(ctx, e, nil))
	}
	whole := t.evaluate(ctx, quality.All, nil)
	for _, m := range whole.Methods {
		if m.Joint == "" {
			withBands(m)
		}
	}
	say("noise share against Jaro-Winkler similarity: r %.2f", whole.NoiseAgainstJaroWinkler)

	say("\nWith less to go on")
	for _, e := range evidences[:3] {
		row(e.String()+", no lexicon", t.joint(ctx, e, func(x *quality.Example) { x.Reading = nil }))
	}
	for _, e := range evidences[:2] {
		row(e.String()+", no confidences or pictures", t.joint(ctx, e, func(x *quality.Example) { x.Page = withoutConfidence(x.Page, false) }))
	}
	row("plain text with its scan", t.joint(ctx, quality.Text, func(x *quality.Example) { x.Evidence = quality.All }))
	row("all, read with the wrong model", all.of(wrongRun, "").joint(ctx, quality.All, nil))

	for _, e := range []quality.Evidence{quality.All, quality.Image} {
		row(e.String()+", at a low resolution", all.of(smallRun, "").joint(ctx, e, nil))
	}

	say("\nWhole books, each left out of training")
	books := all.books()
	for _, name := range slices.Sorted(maps.Keys(books)) {
		for _, e := range evidences[:3] {
			row(name+", "+e.String(), books[name].joint(ctx, e, nil))
		}
	}

	b := whole.Blando
	say("\nBlando's rules: %+v with poor as positive; %d pages have too little print", b.Rules, b.TooLittlePrint)
	for _, c := range b.Costs {
		say("weight %3d: rules cost %d; reject markers cost %d at a share of %.3f, %+v", c.Weight, c.Rules, c.Reject, c.Threshold, c.Table)
	}
	for zone, size := range survey.ZoneSizes {
		say("zone of %.3f mean components: %s", size, t.zoneRecord(zone))
	}
	say("\nPages with each problem, of those scanned and those on film")
	for _, line := range t.problemCounts() {
		say("%s", line)
	}
	say("\nThe pages that were read again with the wrong model")
	wrong := all.of(wrongRun, "")
	for i := range wrong.readings {
		say("%s", wrong.diagnosis(i))
	}
	say("\nThe thirty worst pages by their estimates")
	for _, i := range t.worstFirst()[:30] {
		say("%s", t.diagnosis(i))
	}
	_, err = io.WriteString(run.Out, out.String())
	return err
}

func (t trial) diagnosis(i int) string {
	r, a := t.readings[i], t.assess(i)
	var problems []string
	for _, p := range a.Problems {
		problems = append(problems, p.Kind.String())
	}
	return fmt.Sprintf("%-28s true %2.0f  estimate %2.0f  %v (%s): %s",
		r.name, 100*r.versions[0].accuracy, 100*a.Accuracy, a.Advice, a.Headline, strings.Join(problems, ", "))
}

// zoneRecord tests the second rule alone with one size of zone.
func (t trial) zoneRecord(zone int) string {
	var c learn.Confusion
	for _, r := range t.readings {
		if v := r.versions[0]; v.Print.Blando.Verdict() != survey.TooLittlePrint && page.Known(v.Print.Blando.Zones[zone]) {
			c.Add(v.Print.Blando.Zones[zone] >= 0.7, v.accuracy <= 0.9)
		}
	}
	return fmt.Sprintf("%+v, kappa %.2f", c, c.Kappa())
}

func (t trial) problemCounts() (lines []string) {
	counts := map[string]*[2]int{}
	var names []string
	for _, k := range quality.ProblemKinds() {
		names = append(names, k.String())
	}
	for _, a := range quality.Advices() {
		names = append(names, a.String())
	}
	for _, name := range names {
		counts[name] = new([2]int)
	}
	for i, r := range t.readings {
		a, film := t.assess(i), strings.Count(r.name, "-film/")
		counts[a.Advice.String()][film]++
		for _, p := range a.Problems {
			counts[p.Kind.String()][film]++
		}
	}
	for _, name := range names {
		lines = append(lines, fmt.Sprintf("%-24s %3d %3d", name, counts[name][0], counts[name][1]))
	}
	return lines
}
