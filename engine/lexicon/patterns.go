package lexicon

import (
	"fmt"
	"slices"
	"strings"

	"catchword/engine/score"
)

// A patternTable holds a language's spelling patterns. "th:t" rewrites th as t
// in the keys of lexicon and OCR alike. ^ and $ tie a pattern to a word's start
// and end, and ~ is a tilde or macron over the letter before.
type patternTable struct {
	patterns string
	doubles  bool // a doubled letter is the same as a single one
}

// sharedPatterns hold in every language: letter forms, and abbreviations.
const sharedPatterns = "ſ:s ꝛ:r ß:ss æ:ae œ:oe v:u j:i ꝫ:ue ꝰ:us ꝯ:con ꝑ:per ꝓ:pro ꝗ:qui ꝙ:quod ꝝ:rum ς:σ " +
	"~:n ~b:mb ~p:mp ~m:mm m~:mm"

var patternTables = map[string]patternTable{
	"": {patterns: "y:i th:t ph:f"}, // for word lists, where the language cannot be told
	"de": {doubles: true, patterns: "ä:ae ö:oe ü:ue ů:u y:i c:k " +
		"ae:e ai:ei ie:i aw:au ew:eu äu:eu äw:eu ^vv:w " + // Kayser, diß, Fraw, new
		"th:t dt:t d$:t tz:z cz:z ce:ze ci:zi ph:f sz:s gk:g " + // Theil, vndt, Hertz, Cirkel
		"ch:ch hl:l hm:m hn:n hr:r " + // wol, nemen, jr
		"mb$:m mbt:mt mpt:mt mbd:md mbs:ms nuß$:nis"}, // vmb, kompt, frembd
	"fr": {doubles: true, patterns: "y:i ae:e oe:e oi:ai " + // roy, avoit
		"st:t sm:m sn:n sp:p sc:c sl:l sq:q ^sca:sa " + // estre, mesme, escrit, sçavoir
		"ct:t pt:t cq:q ult:ut ulx$:us ebv:ev adv:av th:t ph:f " + // faict, aultre, debvoir
		"z$:s x$:s nts$:ns ng$:n"}, // bontez, loix, enfans, ung
	"la": {patterns: "y:i ae:e oe:e ii:i " + // hyems, cœlum, ijs
		"cia:tia cie:tie cii:ti tii:ti cio:tio ciu:tiu " + // gracia, nuncius
		"ph:f th:t ch:c mpn:mn mq:nq md:nd mt:nt xs:x " + // author, charus, nunquam
		"adf:aff adp:app adt:att inm:imm inp:imp " +
		"~$:m ~que$:nque q$:que"}, // cũ, atq;
	"en": {doubles: true, patterns: "y:i ae:e oe:e ^vv:w " + // tyme, vvith
		"e$: es$:s eth$:s ck$:c cke$:c " + // olde, bookes, giveth, publick
		"our:or ize:ise ize$:is cion:tion aun:an ^en:in ^em:im"}, // errour, nacion, graunt, intire
}

func parsePatterns(table string) []score.Rule {
	var rules []score.Rule
	for _, p := range strings.Fields(table) {
		from, to, _ := strings.Cut(p, ":")
		rules = append(rules, score.Rule{From: from, To: to})
	}
	return rules
}

// readPatterns adds a file's patterns to those of each language.
func readPatterns(path string, byLanguage map[string][]score.Rule) error {
	rules, err := score.ReadRules(path)
	language := ""
	for _, r := range rules {
		switch {
		case !strings.EqualFold(r.From, "language"):
			byLanguage[language] = append(byLanguage[language], r)
		case strings.EqualFold(r.To, "all"): // which ISO 639 gives to Allar
			language = ""
		default:
			language = languageCode(r.To)
			if language == "" {
				return fmt.Errorf("%s: %q is no language code, such as de or lat", path, r.To)
			}
		}
	}
	return err
}

func (s *installed) spelling(language string) *spelling {
	return s.spellings.get(language, func() *spelling {
		table := patternTables[language]
		rules := slices.Concat(parsePatterns(sharedPatterns+" "+table.patterns), s.patterns[""])
		if language != "" {
			rules = append(rules, s.patterns[language]...)
		}
		return newSpelling(rules, table.doubles)
	})
}
