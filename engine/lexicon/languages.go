package lexicon

import (
	"slices"
	"strings"

	"golang.org/x/text/language"
)

// A knownLanguage can be told by its commonest words, with no dictionary.
type knownLanguage struct{ code, name, common string }

var knownLanguages = [...]knownLanguage{
	{"de", "German", "der die das und vnnd vndt den dem des ein eine einen einem einer ist nicht mit von zu sich auch auf auff aus auß " +
		"als daß dass sie er es ich wir wie wird oder aber nach bei bey so im in an wenn wann man hat noch nur durch sein " +
		"seyn sind werden für vor diese wol zum zur"},
	{"fr", "French", "le la les de des du un une et est que qui en dans pour par sur au aux ne pas ce ces cette se son " +
		"sa ses il ils elle " +
		"je vous nous plus mais avec comme ou où sont tout tous bien lui luy leur si me mon qu fut point sans estre être fait"},
	{"la", "Latin", "et in est non ad ut cum quod qui quae quam sed si ex de per ab aut vel nec enim etiam esse sunt hoc " +
		"autem quia atque ac " +
		"pro eius ita sic se sit tamen vero quo quid quibus nisi inter ergo id haec sive nam neque sicut potest erat"},
	{"en", "English", "the and of to in that is was it for with as his he be not by but which this have had from they " +
		"are at or were their " +
		"all you her she we my an on him them there will would been who so when shall"},
	{"it", "Italian", "il la le di che non per con del della un una si in da al alla gli lo ma come più sono nel nella " +
		"questo anche dei delle suo sua et se essere quale"},
	{"es", "Spanish", "el la los las de del que en un una por con no se su sus para es al lo como más pero este esta le " +
		"muy sin sobre todo porque"},
	{"pt", "Portuguese", "os as de do da dos das que em um uma não com para por se no na ao mais como mas foi seu sua pelo pela são"},
	{"nl", "Dutch", "de het een en van in dat die is te niet met op zijn voor aan als ook maar om hij door naar ende " +
		"wordt uit bij dan tot deze heeft"},
	{"sv", "Swedish", "och att det som en på är av af för med till den har de inte icke om ett han men var jag sig från så eller"},
	{"da", "Danish", "og at det som en på paa er af for med til den har de ikke om et han men var jeg sig fra så saa eller"},
	{"pl", "Polish", "się nie na że do to jest jak ale po co tak od za przez jego tego który dla było czy już tylko aby był"},
	{"cs", "Czech", "se na že je to do ale jako po tak od za jeho který pro byl jsem jest aby když nebo také však jsou"},
	{"hu", "Hungarian", "az és hogy nem is egy meg volt csak már még mint vagy van ezt azt mert pedig minden"},
	{"fi", "Finnish", "ja on ei että oli hän se mutta niin kuin joka kun ovat myös sen hänen tämä ole sitä"},
	{"ru", "Russian", "не на что он как по это из за от его но то все она так же бы был для въ съ къ"},
	{"el", "Greek", "και το του των την της τον εν δε μεν γαρ τα ου εις προς να με που για"},
}

// LanguageName is the English name of a language, or else its code.
func LanguageName(code string) string {
	if i := knownIndex(code); i >= 0 {
		return knownLanguages[i].name
	}
	return code
}

func knownIndex(code string) int {
	return slices.IndexFunc(knownLanguages[:], func(l knownLanguage) bool { return l.code == code })
}

// aliases are Tesseract's names and catalogues' codes that ISO 639 would take
// for something else.
var aliases = map[string]string{
	"frk": "de", "ger": "de", "gmh": "de", "frm": "fr", "fro": "fr", "fre": "fr", "enm": "en",
	"dut": "nl", "cze": "cs", "grc": "el", "gre": "el",
	"chi": "zh", "osd": "", "equ": "", "und": "", "mul": "", "zxx": "",
}

// languageCode makes a code such as "de" of what a file declares or a model is
// called: "deu_latf", "frk+lat", "de-AT", "OldGerman". It is empty for anything else.
func languageCode(name string) string {
	if name == "Latin" || name == "" {
		return "" // Tesseract's model of that name reads the script, in any language
	}
	name = strings.ToLower(name)
	if i := strings.IndexAny(name, "_-+, "); i >= 0 {
		name = name[:i]
	}
	if code, ok := aliases[name]; ok {
		return code
	}
	for _, l := range knownLanguages {
		if len(name) > 3 && strings.HasPrefix(strings.TrimPrefix(name, "old"), strings.ToLower(l.name)) {
			return l.code
		}
	}
	if base, err := language.ParseBase(name); err == nil {
		return base.String()
	}
	return ""
}
