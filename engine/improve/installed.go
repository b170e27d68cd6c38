package improve

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"catchword/engine/reader"
	"catchword/engine/tessdata"
)

// Tesseract's models can win in two cases: on the modern print that they were made for, and in a script that the
// built-in reader lacks. They are chosen by language and script first, since over a hundred may be installed.

// modelsOfLanguage are the installed models worth trying on a modern book, by its language.
var modelsOfLanguage = map[string][]string{
	"de": {"deu", "frk", "deu_latf"}, "en": {"eng"}, "fr": {"fra"}, "es": {"spa"}, "it": {"ita"}, "la": {"lat"}, "nl": {"nld"}, "pt": {"por"},
	"pl": {"pol"}, "cs": {"ces"}, "sv": {"swe"}, "da": {"dan"}, "fi": {"fin"}, "hu": {"hun"},
	"ru": {"rus"}, "uk": {"ukr"}, "bg": {"bul"}, "sr": {"srp"}, "el": {"grc", "ell"},
}

// illegible is the built-in reader's confidence under which a book may be in a script that it lacks.
const illegible = 0.55

func (r *Reader) tryInstalled(ctx context.Context, s sample, own Trial, installed []string) (trials []Trial) {
	if !s.hasLongS() && len(installed) > 0 {
		var text strings.Builder
		for _, d := range s {
			text.WriteString(d.Page.Text() + "\n")
		}
		models := slices.Clone(modelsOfLanguage[r.Lexicon.Detect(text.String())])
		models = slices.DeleteFunc(models, func(name string) bool { return !slices.Contains(installed, name) })
		trials = r.try(ctx, s, own, models...)
	}
	for i := range trials {
		trials[i].margin = installedMargin
	}
	if own.confidence >= illegible {
		return trials
	}
	return append(trials, r.tryOtherScripts(ctx, s, own, installed)...)
}

// tryOtherScripts tries one model of each script that the built-in reader lacks, and then the others of the surest
// one's script. The judge has met no reading in a wrong script, so confidence decides: a clearly surer model wins.
func (r *Reader) tryOtherScripts(ctx context.Context, s sample, own Trial, installed []string) []Trial {
	const clearlySurer = 0.2
	byScript := map[string][]string{}
	var firsts []string
	for _, name := range installed {
		script := otherScriptOf(name)
		if script != "" && byScript[script] == nil {
			firsts = append(firsts, name)
		}
		byScript[script] = append(byScript[script], name)
	}
	surest := func(a, b Trial) int { return cmp.Compare(a.confidence, b.confidence) }
	trials := r.try(ctx, s, own, firsts...)
	if len(trials) == 0 {
		return nil
	}
	best := slices.MaxFunc(trials, surest)
	best = slices.MaxFunc(append(r.try(ctx, s, own, byScript[otherScriptOf(best.Model)][1:]...), best), surest)
	if best.confidence < max(own.confidence+clearlySurer, illegible) {
		return nil
	}
	best.Accuracy = max(best.Accuracy, best.confidence, own.Accuracy+installedMargin)
	return []Trial{best}
}

// otherScriptOf names the script of most of a model's letters that are not Latin, Greek or Cyrillic. It is "" if it has few.
func otherScriptOf(model string) string {
	const fewest, enough = 12, 100
	found, err := tessdata.Find(model)
	if err != nil {
		return ""
	}
	characters, _ := found.Component(tessdata.LSTMUnicharset) // a model without them has no letters
	counts, counted := map[string]int{}, 0
	for row := range strings.Lines(string(characters)) {
		char, _ := utf8.DecodeRuneInString(row)
		if !unicode.IsLetter(char) || unicode.In(char, unicode.Latin, unicode.Greek, unicode.Cyrillic) || counted == enough {
			continue
		}
		counted++
		for name, script := range unicode.Scripts {
			if unicode.Is(script, char) {
				counts[name]++
			}
		}
	}
	if counted < fewest {
		return ""
	}
	return slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b string) int { return counts[a] - counts[b] })
}

// isInstalled tells one of Tesseract's own models, or several, from Catchword's and from tuned ones.
func isInstalled(model string) bool {
	first, _, _ := strings.Cut(model, "+")
	return !reader.Names(model) && first != tessdata.Historical && !strings.HasSuffix(first, tessdata.Extension)
}
