package lexicon

import (
	"regexp"
	"slices"
	"strings"
)

// Tesseract's dictionaries were gathered from the web, OCR text included. They
// hold nearly every pair of letters, and "eft" and "fich" beside "est" and
// "sich". An exclusion says what to leave out of them for one language.
type exclusion struct {
	short      string // all the real words of one or two letters
	impossible string // matches an f where the language can only have an s
	misread    string // other common words, with long s read as f
}

var exclusions = map[string]exclusion{
	"de": {
		short:      "o ab am an da du eh ei er es ey ob im in ja je nu so um wo zu",
		impossible: `^f[ptc]|[ilnrt]fch($|[^e]|e[^n])`,
		misread: "ift fo fie fich fey foll follen fehr fondern folche folches felbft felber alfo diefe diefer diefes " +
			"diefem diefen unfer erft erften",
	},
	"en": {
		short:      "a i o ah am an as at be by do go ha he if in is it lo me my no of oh on or ox so to up us we ye",
		impossible: `^f[chkmnpqtw]|^fu[bcp]|felf$|felves$`,
		misread:    "fo faid fay fome alfo thefe thofe moft muft firft",
	},
	"fr": {
		short: "a à y ô o ah ai an as au ay ça ce ci cy de du dû eh en es et eu ha il je la là le lu ma me ne ni nu ny " +
			"oh on or os ou où pu sa se si su ta te tu un va vu",
		impossible: `f[cmpqt]|^fu[bp]`,
		misread:    "fa fe fes fi fon fur feul auffi ainfi chofe chofes",
	},
	"la": {
		short:      "a e o ab ac ad an at da de do ea ei eo es et ex hi id ii in is me ne ni ob os re se si te tu ut vi",
		impossible: `f[cdmpqt]|pf|^f[uv][bp]`,
		misread:    "fe fed fefe feu fi fic ficut five fibi fint funt femper fua fuam fuas fuis fuo fuos fuum effe effet nifi quafi caufa",
	},
}

// A wordFilter reports whether a word, which has this key, is to be left out.
type wordFilter func(word, key []rune) bool

func newWordFilter(language string, sp *spelling) wordFilter {
	table, ok := exclusions[language]
	if !ok {
		return nil
	}
	short, misread := map[string]bool{}, map[string]bool{}
	for w := range strings.FieldsSeq(table.short) {
		short[w] = true
	}
	for w := range strings.FieldsSeq(table.misread) {
		misread[string(sp.key(nil, []rune(w)))] = true
	}
	impossible := regexp.MustCompile(table.impossible)
	return func(word, key []rune) bool {
		if len(word) <= 2 {
			return !short[strings.ToLower(string(word))]
		}
		return slices.Contains(key, 'f') && (misread[string(key)] || impossible.MatchString(strings.ToLower(string(word))))
	}
}
