package format_test

import (
	"bytes"
	"image"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"catchword/engine/format"
	"catchword/engine/page"
)

func rewrite(t rapid.TB, src string, edits ...format.Edit) string {
	t.Helper()
	var b strings.Builder
	if err := format.Rewrite(&b, []byte(src), "page.txt", edits); err != nil {
		t.Fatalf("%v", err)
	}
	return b.String()
}

func randomEdit(r *rand.Rand, p *page.Page, transcribe bool) format.Edit {
	e := format.Edit{Drop: make([]bool, len(p.Boxes)), Replace: map[int]string{}}
	for i, l := range p.Lines {
		all := r.IntN(8) == 0
		for b := l.First; b < l.End; b++ {
			e.Drop[b] = all || r.IntN(4) == 0
		}
		if words := strings.Fields(l.Text); transcribe && r.IntN(3) == 0 {
			at := r.IntN(len(words))
			e.Replace[i] = strings.Join(slices.Replace(words, at, at+r.IntN(2), []string{"<ſ>", `"&'`}[:r.IntN(3)]...), " ")
		}
	}
	for transcribe && r.IntN(3) > 0 {
		e.Add = append(e.Add, page.Transcription{Rect: image.Rect(0, 0, 300, 30).Add(image.Pt(r.IntN(900), r.IntN(900))), Text: "a missed line"})
	}
	return e
}

// checkRewrite holds the patching of a file against the plain way, Apply.
func checkRewrite(t rapid.TB, src string, r *rand.Rand, transcribe bool) string {
	pages := mustRead(t, src)
	edits := make([]format.Edit, len(pages))
	for i, p := range pages {
		edits[i] = randomEdit(r, p, transcribe)
	}
	out := rewrite(t, src, edits...)
	back := mustRead(t, out)
	if len(back) != len(pages) {
		t.Fatalf("%d pages became %d", len(pages), len(back))
	}
	for i, p := range pages {
		want := edits[i].Apply(p)
		same := func(a, b page.Box) bool {
			return a.Text == b.Text && a.Line == b.Line && (a.Rect == b.Rect || !p.Placed())
		}
		if back[i].Text() != want.Text() || want.Placed() && !slices.EqualFunc(back[i].Boxes, want.Boxes, same) {
			got, want := outlineOf(back[i]), outlineOf(want)
			at := 0
			for at < min(len(got), len(want)) && got[at] == want[at] {
				at++
			}
			at = max(0, at-60)
			t.Fatalf("Rewrite gives\n%.300s\nbut Apply\n%.300s", got[at:], want[at:])
		}
	}
	return out
}

// isSubsequence reports whether part is whole with some bytes taken out.
func isSubsequence(part, whole []byte) bool {
	for _, c := range part {
		i := bytes.IndexByte(whole, c)
		if i < 0 {
			return false
		}
		whole = whole[i+1:]
	}
	return true
}

func TestRewriteOfSamples(t *testing.T) {
	l := newLinter(t)
	valid := map[string]format.Kind{"alto-11": format.ALTO, "alto-12": format.ALTO, "page-08": format.PAGE, "page-09": format.PAGE}
	eachSample(t, func(t *testing.T, name string, data []byte, want map[string]string) {
		if rewrite(t, string(data), format.Edit{}) != string(data) {
			t.Error("an empty edit changed the file")
		}
		r := rand.New(rand.NewPCG(1, uint64(len(data))))
		// Only PAGE states text again, which may have to be spelled anew.
		if out := checkRewrite(t, string(data), r, false); want["format"] != "page" && !isSubsequence([]byte(out), data) {
			t.Error("dropping words added something")
		}
		if out := checkRewrite(t, string(data), r, true); want["format"] != "hocr" && want["format"] != "tsv" {
			l.add(valid[name[:7]], out)
		}
	})
}

func TestRewriteOfAnyPage(t *testing.T) {
	l := newLinter(t)
	rapid.Check(t, func(t *rapid.T) {
		p, r := anyPage.Draw(t, "page"), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		for _, k := range []format.Kind{format.HOCR, format.ALTO, format.PAGE} {
			l.add(k, checkRewrite(t, write(t, k, p), r, true))
		}
		checkRewrite(t, write(t, format.TSV, p, p), r, true)
		checkRewrite(t, write(t, format.Text, p, p), r, false)
	})
}

func TestRewriteTakesOnlyWhatItMust(t *testing.T) {
	word := func(id, text string) string { return `<Word id="` + id + `">` + equiv(text) + `</Word>` }
	region := func(lines, text string) string { return `<TextRegion>` + lines + equiv(text) + `</TextRegion>` }
	second := `<TextLine>` + equiv("d") + `</TextLine>`
	chars := func(text string) string {
		src := `<document producer="ABBYY"><page><block><text><par><line><formatting>`
		for _, c := range text {
			src += strings.ReplaceAll("<charParams>"+string(c)+"</charParams>", "<charParams>?</charParams>", "<wordRecVariants/>")
		}
		return src + `</formatting></line></par></text></block></page></document>`
	}
	order := func(refs, line string) string {
		return `<alto><ReadingOrder><OrderedGroup>` + refs + `</OrderedGroup></ReadingOrder>` + strings.TrimPrefix(alto("", line), "<alto>")
	}
	drop := format.Edit{Drop: []bool{false, true}}
	for _, c := range []struct {
		name, src string
		edit      format.Edit
		want      string
	}{
		{"spaces", alto("", `<String CONTENT='a'/><SP ID="1"/><String CONTENT="x"/><SP ID="2"/><!-- c --><String CONTENT="b"/>`), drop,
			alto("", `<String CONTENT='a'/><SP ID="1"/><!-- c --><String CONTENT="b"/>`)},
		{"hyphen", alto("", `<String CONTENT="a"/><SP/><String CONTENT="x"/><HYP CONTENT="-"/>`), drop, alto("", `<String CONTENT="a"/>`)},
		{"reading order", order(`<ElementRef REF="a x"/><UnorderedGroup><ElementRef REF="x"/></UnorderedGroup>`,
			`<String ID="a" CONTENT="a"/><String ID="x" CONTENT="x"/>`), drop,
			order(`<ElementRef REF="a"/>`, `<String ID="a" CONTENT="a"/>`)},
		{"texts and relations", pageXML(`<Relations><Relation><RegionRef regionRef="x"/><RegionRef regionRef="a"/></Relation></Relations>` +
			region(`<TextLine>`+word("a", "a")+word("x", "x")+word("b", "b")+word("c", ",")+equiv("a x b,")+`</TextLine>`+second, "a x b,\nD")),
			drop,
			pageXML(region(`<TextLine>`+word("a", "a")+word("b", "b")+word("c", ",")+equiv("a b,")+`</TextLine>`+second, "a b,\nD"))},
		{"region text", pageXML(region("", "a\nx\nb")), drop, pageXML(region("", "a\nb"))},
		{"characters", chars("?a ?xy ?b"), drop, chars("?a ?b")},
		{"plain text", "\ufeff  a x b\r\n\r\nc  d\f", drop, "\ufeff  a b\r\n\r\nc  d\f"},
		{"UTF-16", encode(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), hocr(hocrLine("ä", "x"))), drop,
			encode(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), hocr(hocrLine("ä")))},
		{"Windows-1252", encode(t, charmap.Windows1252, pageXML(`<TextRegion>`+second+`</TextRegion><!-- ä -->`)),
			format.Edit{Replace: map[int]string{0: "ſ"}},
			encode(t, charmap.Windows1252, pageXML(`<TextRegion><TextLine>`+equiv("&#383;")+`</TextLine></TextRegion><!-- ä -->`))},
		{
			"text beyond Windows-1252", "\xe4\nb", format.Edit{Replace: map[int]string{1: "ſ"}, Add: []page.Transcription{{Text: "c"}}}, "ä\nſ\nc\n",
		},
	} {
		if got := rewrite(t, c.src, c.edit); got != c.want {
			t.Errorf("%s: got\n%q, want\n%q", c.name, got, c.want)
		}
	}
}

func TestTranscriptionsKeepTheBoxesTheyCan(t *testing.T) {
	p := new(page.Page)
	for _, y := range []int{20, 60} {
		var words []page.Box
		for i, text := range []string{"a", "bc", "d", "e"} {
			words = append(words, page.Box{Text: text, Rect: image.Rect(40*i, y, 40*i+30, y+9), Confidence: 0.5})
		}
		p.AddLine(page.Line{}, words...)
	}
	p.Finish()
	got := format.Edit{
		Drop:    []bool{4: true, true, true, true},
		Replace: map[int]string{0: "a b c d E", 1: "f"},
		Add:     []page.Transcription{{Rect: image.Rect(0, 40, 30, 49), Text: "א ב"}, {Rect: image.Rect(0, 0, 9, 9), Text: "top"}},
	}.Apply(p)
	want := "top@0,0,9,9~1.00 / a@0,20,30,29~0.50 b@40,20,50,29~1.00 c@60,20,70,29~1.00 d@80,20,110,29~0.50 E@120,20,150,29~1.00 / " +
		"א@20,40,30,49~1.00 ב@0,40,10,49~1.00 / f@0,60,150,69~1.00"
	if outlineOf(got) != want {
		t.Errorf("got\n%s, want\n%s", outlineOf(got), want)
	}
}
