package format_test

import (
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
	{"Vision of a PDF, saved by Python", `{"full_text_annotation":{"pages":[{"width":90,"height":60,"blocks":[{"paragraphs":[{"bounding_box":{"normalized_vertices":[{}]},"words":[
		{"bounding_box":{"normalized_vertices":[{"x":0.1},{"x":0.5,"y":0.1}]},"symbols":[{"text":"a_\":b","property":{"detected_break":{"type_":3}}}]},{"symbols":[{"text":"c"}]}]}]}]}]}}`,
		`a_":b@90,0,450,60 / c`},
	{"Vision's short form", `{"textAnnotations":[{"description":"Am Mo\ngin-\n"},{"description":"Am","boundingPoly":{"vertices":[{},{"x":9,"y":9}]}},
		{"description":"Mo","boundingPoly":{"vertices":[{"x":12},{"x":19,"y":9}]}},{"description":"gin-"}]}`, "Am@0,0,9,9 Mo@12,0,19,9 / gin-"},
	{"Azure Read 3", `{"status":"succeeded","analyzeResult":{"readResults":[{"page":1,"width":90,"height":60,"unit":"pixel","lines":[
		{"boundingBox":[1,2,20,2,20,9,1,9],"text":"Am","words":[{"boundingBox":[1,2,20,2,20,9,1,9],"text":"Am","confidence":0.9}]}]}]}}`, "Am@1,2,20,9~0.90"},
	{"Azure Image Analysis 4", `{"metadata":{"width":90,"height":60},"readResult":{"blocks":[{"lines":[
		{"text":"Am","words":[{"boundingPolygon":[{"x":1,"y":2},{"x":20,"y":9}],"text":"Am","confidence":0.9}]}]}]}}`, "Am@1,2,20,9~0.90"},
	{"Document Intelligence", `{"apiVersion":"2024-11-30","modelId":"prebuilt-read","content":"Am\ngin-","pages":[{"pageNumber":1,"width":8.5,"height":11,"unit":"inch",
		"words":[{"content":"Am","polygon":[1,1,2,1,2,1.5,1,1.5],"confidence":0.9,"span":{"offset":0,"length":2}},{"content":"gin-","span":{"offset":3,"length":4}}],
		"lines":[{"content":"Am","spans":[{"offset":0,"length":2}]},{"content":"gin-","spans":[{"offset":3,"length":4}]}]}]}`, "Am@1200,1200,2400,1800~0.90 / gin-"},
	{"Textract", `[{"DocumentMetadata":{"Pages":2},"Blocks":[{"BlockType":"PAGE"},{"BlockType":"LINE","Text":"Am","Relationships":[{"Type":"CHILD","Ids":["w"]}]}]},
		{"Blocks":[{"BlockType":"WORD","Id":"w","Text":"Am","Confidence":90,"Geometry":{"BoundingBox":{"Left":0.1,"Top":0.2,"Width":0.1,"Height":0.05}}},{"BlockType":"PAGE"}]}]`,
		"Am@1000,2000,2000,2500~0.90 || "},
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
