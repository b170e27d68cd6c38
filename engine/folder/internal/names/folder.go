package names

import "strings"

// A Role is what a subfolder holds for the pages of the folder that it lies in.
// Roles are bits, and combine.
type Role uint8

// The roles.
const (
	ImageRole  Role = 1 << iota
	RunRole         // OCR files
	TruthRole       // transcriptions
	SpareRole       // smaller copies, or a step on the way to OCR
	EngineRole      // with RunRole: whatever follows the word only names the run
	fillerRole      // a word that tells nothing, such as "files"
)

// Has reports whether r includes any of the given roles.
func (r Role) Has(roles Role) bool { return r&roles != 0 }

// IsOwnRun reports whether a folder is named as the runs that Catchword makes are. The files
// of such a run are named after their pages.
func IsOwnRun(name string) bool {
	return strings.HasPrefix(name, "ocr-") || strings.HasPrefix(name, "improved")
}

var roleWords = func() map[string]Role {
	m := map[string]Role{}
	for r, list := range map[Role]string{
		ImageRole: `image images img imgs scan scans tif tifs tiff tiffs jpg jpgs jpeg jpegs png pngs jp2 j2k master
			masters mastercopy usercopy access original originals orig default max media bilder imagenes immagini
			facsimile facsimiles pictures derivative derivatives presentation service pdf`,
		ImageRole | SpareRole: "thumb thumbs thumbnail thumbnails min preview previews small",
		RunRole:               "alto hocr page pagexml xml html tsv txt text texts texte fulltext volltext plaintext",
		RunRole | EngineRole:  "ocr improved tesseract tess abbyy finereader ocropus ocropy kraken calamari cuneiform transkribus",
		TruthRole:             "truth gt groundtruth transcription transcriptions transcript transcripts",
		SpareRole:             "seg bin binarized binarised crop deskew dewarp denoise despeck clip reseg layout",
		fillerRole:            "ground file files output out new old",
	} {
		for w := range strings.FieldsSeq(list) {
			m[w] = r
		}
	}
	return m
}()

// A Hint is what a folder's name says of its role.
type Hint struct {
	Role Role
	Rest string // the words that name something else, such as a book
	OCRD bool   // the folder is a file group of an OCR-D workspace
}

// ReadHint reads a folder's name.
func ReadHint(name string) Hint {
	w := Words(name)
	h := Hint{OCRD: len(w) > 2 && w[0] == "ocr" && w[1] == "d"}
	if h.OCRD {
		w = w[2:]
	}
	var rest []string
	for _, word := range w {
		h.Role |= roleWords[word]
		if roleWords[word] == 0 {
			rest = append(rest, word)
		}
	}
	h.Role &^= fillerRole
	namesEngine := len(w) > 0 && roleWords[w[0]].Has(EngineRole)
	if !h.OCRD && !namesEngine && !strings.Contains(strings.ToUpper(name), "-GT-") {
		h.Rest = strings.Join(rest, " ")
	}
	if IsOwnRun(name) && !h.OCRD && h.Role.Has(TruthRole) && len(w) > 2 {
		h.Role = RunRole | EngineRole // the word is part of a model's name, such as frk-gt4histocr
	}
	if h.Role.Has(RunRole|TruthRole) && !h.OCRD {
		h.Role &^= SpareRole
	}
	return h
}

// OnlyRole reports whether the name says nothing but a role.
func (h Hint) OnlyRole() bool { return h.OCRD || h.Role != 0 && h.Rest == "" }

// Separators are the signs that stand between the words of a folder's name.
const Separators = " _-."

// TrimRoleWords trims the words for kinds of file from both ends of a name: "faust_tif" gives "faust".
func TrimRoleWords(name string) string {
	for {
		first, last := strings.IndexAny(name, Separators), strings.LastIndexAny(name, Separators)
		switch {
		case first <= 0 || last == len(name)-1:
			return name
		case roleWords[strings.ToLower(name[last+1:])] != 0:
			name = name[:last]
		case roleWords[strings.ToLower(name[:first])] != 0:
			name = name[first+1:]
		default:
			return name
		}
	}
}
