// Package metstest makes small METS files for tests.
package metstest

import (
	"fmt"
	"strings"
)

// Of returns a METS file with descriptive metadata and pages. Each page is its files' addresses between spaces.
func Of(description string, pages ...string) string {
	var fileSec, structMap strings.Builder
	for i, p := range pages {
		structMap.WriteString(`<m:div TYPE="page">`)
		for j, href := range strings.Fields(p) {
			fmt.Fprintf(&fileSec, `<m:file ID="f%d.%d"><m:FLocat xlink:href="%s"/></m:file>`, i, j, href)
			fmt.Fprintf(&structMap, `<m:fptr><m:par><m:area FILEID="f%d.%d"/></m:par></m:fptr>`, i, j)
		}
		structMap.WriteString(`</m:div>`)
	}
	return `<m:mets xmlns:m="http://www.loc.gov/METS/"><m:dmdSec><m:mdWrap><m:xmlData>` + description + `</m:xmlData></m:mdWrap></m:dmdSec>` +
		`<m:fileSec><m:fileGrp>` + fileSec.String() + `</m:fileGrp></m:fileSec>` +
		`<m:structMap TYPE="PHYSICAL"><m:div>` + structMap.String() + `</m:div></m:structMap></m:mets>`
}
