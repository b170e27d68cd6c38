// Package pdftest writes small PDF files for tests.
package pdftest

import (
	"encoding/binary"
	"fmt"
	"strings"
)

// A Page has 72 by 144 points unless its attributes say otherwise. Its content
// may use the font /F, and the file's images as /I0, /I1 and so on.
type Page struct{ Attributes, Content string }

// Stream returns a stream object.
func Stream(entries, data string) string {
	return fmt.Sprintf("<<%s/Length %d>>\nstream\n%s\nendstream", entries, len(data), data)
}

// Image returns an image object.
func Image(entries, data string) string { return Stream("/Subtype/Image"+entries, data) }

// JBIG2 returns a page of one generic region that is coded as Group 4 fax (ITU-T T.88, 7.4.6 and 7.4.8).
func JBIG2(width, height uint32, group4 string) string {
	const pageInformation, genericRegion = 48, 38
	segment := func(number, kind byte, rest string) string {
		head := []byte{0, 0, 0, number, kind, 0, 1}
		for _, field := range []uint32{uint32(16 + len(rest)), width, height, 0, 0} {
			head = binary.BigEndian.AppendUint32(head, field)
		}
		return string(head) + rest
	}
	return segment(0, pageInformation, "\x00\x00\x00") + segment(1, genericRegion, "\x00\x01"+group4)
}

// File returns a PDF. The images are its objects from number 3 on.
func File(images []string, pages ...Page) string {
	objects := append([]string{"<</Type/Catalog/Pages 2 0 R>>", ""}, images...)
	var names, kids, pdf, table strings.Builder
	for i := range images {
		fmt.Fprintf(&names, "/I%d %d 0 R", i, i+3)
	}
	for _, p := range pages {
		objects = append(objects, Stream("", p.Content),
			fmt.Sprintf("<</Type/Page/Parent 2 0 R/Contents %d 0 R%s>>", len(objects)+1, p.Attributes))
		fmt.Fprintf(&kids, "%d 0 R ", len(objects))
	}
	objects[1] = fmt.Sprintf("<</Type/Pages/Kids[%s]/Count %d/MediaBox[0 0 72 144]"+
		"/Resources<</XObject<<%s>>/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>", &kids, len(pages), &names)
	pdf.WriteString("%PDF-1.5\n")
	for i, object := range objects {
		fmt.Fprintf(&table, "%010d 00000 n \n", pdf.Len())
		fmt.Fprintf(&pdf, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Sprintf("%sxref\n0 %d\n0000000000 65535 f \n%strailer<</Size %[2]d/Root 1 0 R>>\nstartxref\n%[4]d\n%%%%EOF\n",
		&pdf, len(objects)+1, &table, pdf.Len())
}
