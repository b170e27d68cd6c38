package score

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/files"
)

// A Folding says which characters count as equal, by rewriting one as the
// other. Every folding composes its text first (NFC); the zero value does no more.
type Folding struct {
	rules    []Rule
	replacer *strings.Replacer
	accents  *strings.Replacer // the rules for combining marks, which apply to decomposed text
	ascii    bool              // some rule applies to plain ASCII
}

// A Rule rewrites From as To, which may be empty. One for a combining mark also
// applies inside composed letters, after the rules for whole letters.
type Rule struct{ From, To string }

// The presets.
var (
	// Strict tells apart all that Unicode does.
	Strict = Folding{}
	// Corpus modernises long s, round r, vowels with a small e, the double
	// hyphen and the curly apostrophe. Catchword's accuracies are defined by it.
	Corpus = newFolding(letterForms, umlauts)
	// Lenient is Corpus, and also spells out ligatures and unifies hyphens,
	// dashes and quotation marks.
	Lenient = newFolding(letterForms, umlauts, ligatures, privateUse, marks)
	// Modern writes long s, round r, vowels with a small e and ligatures as they
	// are written today, and leaves punctuation alone.
	Modern = newFolding(umlauts, ligatures, privateUse, ruleTable("ſ s  ẛ s  ꝛ r  Ꝛ R  Aͤ Ä  Oͤ Ö  Uͤ Ü  ﬄ ffl  ﬅ st  Ĳ IJ  \ue8bf que"))
	// Dinglehopper gives the figures of the program of that name, which spells
	// out ligatures but keeps long s.
	Dinglehopper = newFolding(umlauts, ligatures, privateUse, ruleTable("== –  — –  ’ '  ⸗ -"))
)

var (
	letterForms = ruleTable("ſ s  ꝛ r  ⸗ -  ’ '")
	umlauts     = ruleTable("aͤ ä  oͤ ö  uͤ ü")
	ligatures   = ruleTable("ﬀ ff  ﬁ fi  ﬂ fl  ﬃ ffi  ﬆ st  ĳ ij")
	// The private-use characters of MUFI and eMOP that ground truth often has.
	privateUse = ruleTable("\ueba6 ſſ  \ueba7 ſſi  \ueba2 ſi  \ueada ſt  \ueba5 ſp  \uf502 ch  \ueec4 ck  \uf4f9 ll  \ueec5 ct  " +
		"\ueedc tz  \uf532 as  \uf533 is  \uf534 us  \uf535 Qu  \ue8bf q&  \uf50e q́  \ue42c ä  \ue644 ö  \ue72b ü")
	marks = ruleTable("ﬄ ffl  ﬅ st  Ĳ IJ  Aͤ Ä  Oͤ Ö  Uͤ Ü  Ꝛ R  ¬ -  \u00ad -  ‐ -  ‑ -  ‒ -  – -  — -  ― -  − -  " +
		`‘ '  ‚ '  ‛ '  ʼ '  “ "  ” "  „ "  ‟ "`)
)

func ruleTable(pairs string) []Rule {
	var rules []Rule
	for pair := range slices.Chunk(strings.Fields(pairs), 2) {
		rules = append(rules, Rule{pair[0], pair[1]})
	}
	return rules
}

// newFolding joins tables of rules, of which later ones overrule earlier ones.
// What a rule writes is folded once more, so that a ligature of long s and t
// ends as st where long s is s.
func newFolding(tables ...[]Rule) Folding {
	f := Folding{rules: slices.Concat(tables...)}
	rules := slices.Clone(f.rules)
	slices.Reverse(rules)
	slices.SortStableFunc(rules, func(a, b Rule) int { return cmp.Compare(len(b.From), len(a.From)) })
	var pairs, accents []string
	rules = slices.DeleteFunc(rules, func(r Rule) bool {
		first, _ := utf8.DecodeRuneInString(r.From)
		if unicode.IsMark(first) {
			accents = append(accents, norm.NFD.String(r.From), r.To)
		}
		return unicode.IsMark(first)
	})
	if accents != nil {
		f.accents = strings.NewReplacer(accents...)
	}
	for _, r := range rules {
		pairs = append(pairs, r.From, r.To)
		f.ascii = f.ascii || isASCII(r.From)
	}
	once := strings.NewReplacer(pairs...)
	for i, r := range rules {
		if !strings.Contains(r.To, r.From) {
			pairs[2*i+1] = once.Replace(r.To)
		}
	}
	f.replacer = strings.NewReplacer(pairs...)
	return f
}

// Apply returns s folded.
func (f Folding) Apply(s string) string {
	if !f.ascii && isASCII(s) {
		return s
	}
	s = norm.NFC.String(s)
	if f.replacer == nil {
		return s
	}
	s = f.replacer.Replace(s)
	if f.accents != nil {
		s = f.accents.Replace(norm.NFD.String(s))
	}
	return norm.NFC.String(s)
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

var presets = map[string]Folding{"strict": Strict, "corpus": Corpus, "lenient": Lenient, "dinglehopper": Dinglehopper}

// ParseFolding returns the preset of that name, or else the rules in that file,
// in the form of ReadRules. The rule "preset NAME" there takes in a preset.
func ParseFolding(presetOrFile string) (Folding, error) {
	const names = "strict, lenient, corpus or dinglehopper"
	if f, ok := presets[strings.ToLower(presetOrFile)]; ok {
		return f, nil
	}
	rules, err := ReadRules(presetOrFile)
	if errors.Is(err, fs.ErrNotExist) {
		return Folding{}, fmt.Errorf("the folding %q is neither a preset (%s) nor a file", presetOrFile, names)
	} else if err != nil {
		return Folding{}, err
	}
	var taken, own []Rule
	for _, r := range rules {
		if r.From != "preset" {
			own = append(own, r)
		} else if f, ok := presets[strings.ToLower(r.To)]; ok {
			taken = append(taken, f.rules...)
		} else {
			return Folding{}, fmt.Errorf("%s: there is no preset %q: use %s", presetOrFile, r.To, names)
		}
	}
	return newFolding(taken, own), nil
}

// ReadRules reads a file with a rule on each line: what to find and what it
// stands for, parted by white space, an arrow, an equals sign or a comma. If the
// second is missing, the first is dropped. U+017F names a character by its
// number, and a line that starts with # is a comment.
func ReadRules(path string) ([]Rule, error) {
	text, err := files.ReadText(path)
	if err != nil {
		return nil, err
	}
	var rules []Rule
	for n, line := range strings.Split(text, "\n") {
		fields := strings.Fields(line)
		if len(fields) == 0 || strings.HasPrefix(fields[0], "#") {
			continue
		}
		if i := slices.Index(fields, "#"); i >= 2 {
			fields = fields[:i]
		}
		if m := joinedRule.FindStringSubmatch(fields[0]); m != nil && len(fields) == 1 {
			fields = m[1:]
		} else if len(fields) == 3 && separator.MatchString(fields[1]) {
			fields = []string{fields[0], fields[2]}
		}
		if len(fields) > 2 || strings.ContainsRune(line, 0) {
			return nil, fmt.Errorf("%s, line %d: want what to find and what it stands for, such as \"ſ s\"", path, n+1)
		}
		fields = append(fields, "")
		rules = append(rules, Rule{unescape(fields[0]), unescape(fields[1])})
	}
	return rules, nil
}

var (
	separator  = regexp.MustCompile(`^(->|=>|→|=)$`)
	joinedRule = regexp.MustCompile(`^([^=]+?)(?:->|=>|→|=|,|;)(.*)$`)
	codePoint  = regexp.MustCompile(`U\+[0-9A-Fa-f]{4,6}`)
)

func unescape(s string) string {
	return norm.NFC.String(codePoint.ReplaceAllStringFunc(s, func(code string) string {
		n, _ := strconv.ParseInt(code[2:], 16, 32) // the pattern admits only hex digits
		return string(rune(n))
	}))
}
