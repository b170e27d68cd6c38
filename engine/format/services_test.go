package format_test

import (
	"fmt"
	"image"
	"strings"
	"testing"

	"catchword/engine/format"
)

// These samples follow the services' published references.
var services = []struct{ name, src, want string }{
	{"DjVu XML", `<DjVuXML><BODY><OBJECT width="90" height="60"><HIDDENTEXT><PAGECOLUMN><REGION><PARAGRAPH><LINE><WORD coords="1,9,20,2,8" x-confidence="90">Am</WORD>` +
		`<WORD><CHARACTER coords="30,9,35,2">M</CHARACTER><CHARACTER coords="35,9,40,2">o</CHARACTER></WORD></LINE><LINE coords="1,29,20,22">gin-</LINE></PARAGRAPH></REGION></PAGECOLUMN>` +
		`</HIDDENTEXT></OBJECT><OBJECT/></BODY></DjVuXML>`, "Am@1,2,20,9~0.90 Mo@30,2,40,9 / gin-@1,22,20,29 || "},
	{"Vision", `{"responses":[{"fullTextAnnotation":{"pages":[{"width":90,"height":60,"blocks":[{"paragraphs":[{"words":[
		{"boundingBox":{"vertices":[{},{"x":20},{"x":20,"y":9},{"y":9}]},"confidence":0.9,"symbols":[{"text":"A"},{"text":"m","property":{"detectedBreak":{"type":"SPACE"}}}]},
		{"boundingBox":{"vertices":[{"x":30},{"x":50,"y":9}]},"confidence":0.8,"symbols":[{"text":"Morgen"}]},
		{"boundingBox":{"vertices":[{"x":50},{"x":52,"y":9}]},"confidence":0.7,"symbols":[{"text":",","property":{"detectedBreak":{"type":"EOL_SURE_SPACE"}}}]},
		{"boundingBox":{"vertices":[{"y":20},{"x":20,"y":29}]},"symbols":[{"text":"gin","property":{"detectedBreak":{"type":"HYPHEN"}}}]}]}]}]}]}},{}]}`,
		"Am@0,0,20,9~0.90 Morgen,@30,0,52,9~0.70 / gin-@0,20,20,29 || "},
	{"Vision of a PDF, saved by Python",
		`{"full_text_annotation":{"pages":[{"width":90,"height":60,"blocks":[{"paragraphs":[{"bounding_box":{"normalized_vertices":[{}]},"words":[
		{"bounding_box":{"normalized_vertices":[{"x":0.1},{"x":0.5,"y":0.1}]},"symbols":[{"text":"a_\":b","property":{"detected_break":{"type_":3}}}]},{"symbols":[{"text":"c"}]}]}]}]}]}}`,
		`a_":b@90,0,450,60 / c`},
	{"Vision's short form", `{"textAnnotations":[{"description":"Am Mo\ngin-\n"},{"description":"Am","boundingPoly":{"vertices":[{},{"x":9,"y":9}]}},
		{"description":"Mo","boundingPoly":{"vertices":[{"x":12},{"x":19,"y":9}]}},{"description":"gin-"}]}`, "Am@0,0,9,9 Mo@12,0,19,9 / gin-"},
	{
		"Vision's batch of files", `{"responses":[{"responses":[` + visionPage(3, "a") + `,` + visionPage(4, "b") + `],"totalPages":9}]}`,
		"a || b",
	},
	{"Vision's breaks on words and before them", `{"pages":[{"blocks":[{"paragraphs":[{"words":[
		{"property":{"detectedBreak":{"type":"SPACE"}},"symbols":[{"text":"a"}]},{"symbols":[{"text":"b"}]},
		{"symbols":[{"text":"c","property":{"detectedBreak":{"type":"EOL_SURE_SPACE","isPrefix":true}}}]},{"symbols":[{"text":"!"}]}]}]}]}]}`,
		"a b / c!"},
	{"djvutoxml", `<?xml version="1.0"?><!DOCTYPE DjVuXML PUBLIC "-//W3C//DTD DjVuXML 1.1//EN" "pubtext/DjVuXML-s.dtd">
		<DjVuXML><HEAD>file://localhost/a.djvu</HEAD><BODY><OBJECT height="60" width="90"><PARAM name="DPI" value="300" /><HIDDENTEXT>
		<PAGECOLUMN><REGION><PARAGRAPH><LINE><WORD coords="1,9,20,2">Am </WORD></LINE><LINE coords="1,29,20,22">
		gin-   </LINE></PARAGRAPH></REGION></PAGECOLUMN></HIDDENTEXT></OBJECT><MAP name="a.djvu"/></BODY></DjVuXML>`,
		"Am@1,2,20,9 / gin-@1,22,20,29"},
	{"Azure's Recognize Text", `{"status":"Succeeded","recognitionResult":{"lines":[{"boundingBox":[1,2,20,2,20,9,1,9],"text":"Am",
		"words":[{"boundingBox":[1,2,20,2,20,9,1,9],"text":"Am","confidence":"Low"}]}]}}`, "Am@1,2,20,9"},
	{"Textract's responses to single pages", `[` + textractPage(1, "a") + `,` + textractPage(1, "b") + `]`, "a || b"},
	{"Azure Read 3", `{"status":"succeeded","analyzeResult":{"readResults":[{"page":1,"width":90,"height":60,"unit":"pixel","lines":[
		{"boundingBox":[1,2,20,2,20,9,1,9],"text":"Am","words":[{"boundingBox":[1,2,20,2,20,9,1,9],"text":"Am","confidence":0.9}]}]}]}}`,
		"Am@1,2,20,9~0.90"},
	{"Azure Image Analysis 4", `{"metadata":{"width":90,"height":60},"readResult":{"blocks":[{"lines":[
		{"text":"Am","words":[{"boundingPolygon":[{"x":1,"y":2},{"x":20,"y":9}],"text":"Am","confidence":0.9}]}]}]}}`, "Am@1,2,20,9~0.90"},
	{"Document Intelligence", `{"apiVersion":"2024-11-30","modelId":"prebuilt-read","content":"Am\ngin-","pages":[{"pageNumber":1,"width":8.5,"height":11,"unit":"inch",
		"words":[{"content":"Am","polygon":[1,1,2,1,2,1.5,1,1.5],"confidence":0.9,"span":{"offset":0,"length":2}},{"content":"gin-","span":{"offset":3,"length":4}}],
		"lines":[{"content":"Am","spans":[{"offset":0,"length":2}]},{"content":"gin-","spans":[{"offset":3,"length":4}]}]}]}`,
		"Am@1200,1200,2400,1800~0.90 / gin-"},
	{"Textract", `[{"DocumentMetadata":{"Pages":2},"Blocks":[{"BlockType":"PAGE"},{"BlockType":"LINE","Text":"Am","Relationships":[{"Type":"CHILD","Ids":["w"]}]}]},
		{"Blocks":[{"BlockType":"WORD","Id":"w","Text":"Am","Confidence":90,"Geometry":{"BoundingBox":{"Left":0.1,"Top":0.2,"Width":0.1,"Height":0.05}}},{"BlockType":"PAGE"}]}]`,
		"Am@1000,2000,2000,2500~0.90 || "},
}

func visionPage(number int, text string) string {
	return fmt.Sprintf(`{"fullTextAnnotation":{"pages":[{"blocks":[{"paragraphs":[{"words":[{"symbols":[{"text":%q}]}]}]}]}]},
		"context":{"pageNumber":%d}}`, text, number)
}

func textractPage(number int, text string) string {
	return fmt.Sprintf(`{"DocumentMetadata":{},"Blocks":[{"BlockType":"PAGE","Page":%d},{"BlockType":"LINE","Page":%[1]d,"Text":%q}]}`,
		number, text)
}

func azurePage(number int, text string) string {
	return fmt.Sprintf(`{"analyzeResult":{"readResults":[{"page":%d,"lines":[{"text":%q}]}]}}`, number, text)
}

func TestAServicesPageNumbersNameTheFrames(t *testing.T) {
	for _, response := range []func(int, string) string{visionPage, textractPage, azurePage} {
		for numbers, want := range map[[2]int][2]int{{3, 4}: {2, 3}, {7, 2}: {6, 1}, {1, 1}: {0, 1}, {0, 0}: {0, 1}} {
			src := response(numbers[0], "a") + response(numbers[1], "b")
			pages := mustRead(t, src)
			if outlineOf(pages...) != "a || b" || [2]int{pages[0].Frame, pages[1].Frame} != want {
				t.Errorf("%s gives %s, and not the frames %v", src, outlineOf(pages...), want)
			}
		}
	}
}

func TestAServicesFailuresAreNamed(t *testing.T) {
	for _, src := range []string{
		`{"responses":[{"textAnnotations":[],"error":{"code":3,"message":"Bad image"}}]}`,
		`{"status":"failed","error":{"message":"Bad image"},"analyzeResult":null}`,
		`{"DocumentMetadata":{},"JobStatus":"FAILED","StatusMessage":"Bad image"}`,
	} {
		if _, _, err := format.Read([]byte(src), "a.json"); err == nil || !strings.Contains(err.Error(), "Bad image") {
			t.Errorf("%s: the error is %v", src, err)
		}
	}
	for src, want := range map[string]string{
		`{"responses":[` + visionPage(1, "a") + `,{"error":{"message":"Bad image"}}]}`: "Bad image",
		`{"DocumentMetadata":{},"NextToken":"x","Blocks":[{"BlockType":"PAGE"}]}`:      "may be missing",
	} {
		pages := mustRead(t, src)
		if notes := pages[len(pages)-1].Notes; len(notes) != 1 || !strings.Contains(notes[0], want) {
			t.Errorf("%s: the notes are %q", src, notes)
		}
	}
}

func TestVisionsPicturesAndTurnedLines(t *testing.T) {
	p := mustRead(t, `{"pages":[{"width":90,"height":90,"blocks":[{"blockType":"PICTURE","boundingBox":{"vertices":[{},{"x":9,"y":9}]}},
		{"paragraphs":[{"words":[
		{"boundingBox":{"vertices":[{"x":20,"y":60},{"x":20,"y":20},{"x":30,"y":20},{"x":30,"y":60}]},"symbols":[{"text":"A"},{"text":"m"}]},
		{"boundingBox":{"vertices":[{"x":27,"y":16},{"x":30,"y":16},{"x":30,"y":19},{"x":27,"y":19}]},"symbols":[{"text":"."}]}]}]}]}]}`)[0]
	if len(p.Pictures) != 1 || p.Pictures[0] != image.Rect(0, 0, 9, 9) || p.Lines[0].Angle != 90 {
		t.Errorf("the pictures are %v, and the line's angle is %v", p.Pictures, p.Lines[0].Angle)
	}
}

func TestServicesAndDjVu(t *testing.T) {
	for _, c := range services {
		if got := outlineOf(mustRead(t, c.src)...); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
		if _, _, err := format.Read([]byte(c.src[:len(c.src)-1]), "a.json"); err == nil || !strings.Contains(err.Error(), "cut off") {
			t.Errorf("%s without its last byte: the error is %v", c.name, err)
		}
	}
}

func TestBoxesAsSharesFitAnyImage(t *testing.T) {
	p := mustRead(t, services[len(services)-1].src)[0]
	if got := format.Fit(p, 100, 400, 0).Boxes[0].Rect; !format.Fits(p, image.Pt(100, 400)) || got != image.Rect(10, 80, 20, 100) {
		t.Errorf("fitted to %v", got)
	}
}

func TestAnEmptyReplyIsAReadingWithoutWords(t *testing.T) {
	for _, src := range []string{
		`{"responses":[{}]}`, "{\n \"responses\": [\n  { }\n ]\n}", `{"responses":[]}`, `{"responses":[{"context":{"pageNumber":1}}]}`,
		`{"inputConfig":{"gcsSource":{"uri":"a.pdf"}},"responses":[{}]}`,
		`{"status":"succeeded","analyzeResult":{"readResults":[]}}`, `{"DocumentMetadata":{"Pages":1},"Blocks":[]}`, `{"Blocks":[]}`,
	} {
		if pages, _, err := format.Read([]byte(src), "a.json"); err != nil || len(pages) != 1 || len(pages[0].Boxes) > 0 {
			t.Errorf("%s gives %d pages and %v", src, len(pages), err)
		}
	}
}

func TestAFailedReplyIsAnErrorWithItsMessage(t *testing.T) {
	for src, want := range map[string]string{
		`{"responses":[{"error":{"code":3,"message":"Bad image data."}}]}`:                              "Bad image data.",
		`{"responses":[{"error":{"code":14}}]}`:                                                         "code 14",
		`{"error":{"code":403,"message":"Billing is off","status":"PERMISSION_DENIED"}}`:                "Billing is off",
		`{"error":"quota exceeded"}`:                                                                    "quota exceeded",
		`{"status":"failed"}`:                                                                           "its status is failed",
		`{"status":"running","createdDateTime":"x","lastUpdatedDateTime":"x"}`:                          "its status is running",
		`{"status":"failed","error":{"message":"Invalid.","innererror":{"message":"It is corrupt."}}}`:  "Invalid. It is corrupt.",
		`{"status":"failed","analyzeResult":{"readResults":[],"errors":[{"message":"Too large."}]}}`:    "Too large.",
		`{"code":"InvalidImageSize","requestId":"x","message":"Too small."}`:                            "Too small.",
		`{"JobStatus":"FAILED","StatusMessage":"INVALID_IMAGE_TYPE"}`:                                   "INVALID_IMAGE_TYPE",
		`{"__type":"UnsupportedDocumentException","Message":"Unsupported format"}`:                      "Unsupported format",
		`{"Error":{"Code":"ThrottlingException","Message":"Slow down"},"ResponseMetadata":{"Tries":4}}`: "Slow down",
	} {
		_, _, err := format.Read([]byte(src), "a.json")
		if format.Sniff([]byte(src), "a.json") == format.None || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: the error is %v, want one with %q", src, err, want)
		}
	}
	for _, other := range []string{`{"status":"done"}`, `{"error":null}`, `{"title":"A book","status":"failed"}`, `{"responses":[{"name":"a"}]}`} {
		if kind := format.Sniff([]byte(other), "a.json"); kind != format.None {
			t.Errorf("%s is taken for %s", other, kind)
		}
	}
}

func TestTheServicesReadingOrderIsFollowed(t *testing.T) {
	block := func(kind, id string, children ...string) string {
		return fmt.Sprintf(`{"BlockType":%q,"Id":%q,"Text":%q,"Relationships":[{"Type":"CHILD","Ids":["%s"]}]},`,
			kind, id, strings.ToLower(id), strings.Join(children, `","`))
	}
	textract := func(blocks ...string) string {
		return `{"DocumentMetadata":{},"Blocks":[{"BlockType":"PAGE"},` + strings.Join(blocks, "") + `{}]}`
	}
	lines := block("LINE", "a", "A") + block("LINE", "c", "C") + block("LINE", "e") + block("LINE", "b", "B") + block("LINE", "d")
	for _, c := range []struct{ name, src, want string }{
		{"columns", textract(lines, block("LAYOUT_TEXT", "1", "a", "b"), block("LAYOUT_TEXT", "2", "c", "d")), "a / b | c / d | e"},
		{"a list", textract(lines, block("LAYOUT_LIST", "1", "3", "1"), block("LAYOUT_TEXT", "2", "c", "d", "e"),
			block("LAYOUT_TEXT", "3", "a", "b")), "a / b | c / d / e"},
		{"cells", textract(lines, block("WORD", "A"), block("WORD", "B"), block("WORD", "C"), block("CELL", "1", "A", "B"),
			block("CELL", "2", "C")), "a / b | c | e / d"},
		{"Document Intelligence", `{"analyzeResult":{"pages":[{"lines":[{"content":"a","spans":[{"offset":0}]},
			{"content":"c","spans":[{"offset":4}]},{"content":"b","spans":[{"offset":2}]}]}]}}`, "a / b / c"},
	} {
		if got := outlineOf(mustRead(t, c.src)...); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}
