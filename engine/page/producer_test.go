package page

import "testing"

func TestProducersAsFilesNameThem(t *testing.T) {
	for name, want := range map[string]Producer{
		"":                          {},
		"gcv2hocr":                  {},
		"Catchword":                 {},
		"tesseract":                 {Engine: Tesseract},
		"Tesseract 4.0.0-beta.1":    {Engine: Tesseract},
		"tesseract v5.3.1.20230401": {Engine: Tesseract},
		"tesseract 3.02.01":         {Engine: Tesseract3},
		"Tesseract-OCR v3.05":       {Engine: Tesseract3},
		"ABBYY FineReader 11":       {Engine: ABBYY},
		"ocropus-0.4":               {Engine: Ocropus},
		"kraken":                    {Engine: Ocropus},
		"catchword reader":          {Engine: Builtin},

		"tesseract, on lines found by catchword":           {Engine: Tesseract, Improved: true},
		"tesseract, on lines found by catchword Catchword": {Engine: Tesseract, Improved: true},
	} {
		if got := (&Page{Engine: name}).Producer(); got != want {
			t.Errorf("%q is %+v, want %+v", name, got, want)
		}
	}
}

func TestAProducersNameReadsBack(t *testing.T) {
	for engine := range Engine(len(engineNames)) {
		for _, want := range []Producer{{engine, false}, {engine, true}} {
			if got := (&Page{Engine: want.String()}).Producer(); got != want {
				t.Errorf("%q reads back as %q", want, got)
			}
		}
	}
}
