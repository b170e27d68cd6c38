package cli

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"catchword/app"
)

// A parsed flag checks its value as it is given, so that a wrong one is a wrong
// call before any work is done.
type parsed[T any] struct {
	to         *T
	parse      func(string) (T, error)
	kind, text string
}

func parsedFlag[T any](to *T, kind, initial string, parse func(string) (T, error)) *parsed[T] {
	f := &parsed[T]{to: to, parse: parse, kind: kind}
	if initial != "" {
		_ = f.Set(initial)
	}
	return f
}

func (f *parsed[T]) Type() string   { return f.kind }
func (f *parsed[T]) String() string { return f.text }

func (f *parsed[T]) Set(text string) error {
	value, err := f.parse(text)
	if err == nil {
		*f.to, f.text = value, text
	}
	return err
}

func countFlag(to *int, least int) *parsed[int] {
	initial := ""
	if *to != 0 {
		initial = strconv.Itoa(*to)
	}
	return parsedFlag(to, "N", initial, func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least {
			return 0, fmt.Errorf("give a whole number, %d or more", least)
		}
		return n, nil
	})
}

func parseShare(text string) (float64, error) {
	f, err := strconv.ParseFloat(text, 64)
	if err != nil || !(f > 0 && f <= 1) {
		return 0, fmt.Errorf("give a share above 0 and up to 1, such as 0.9")
	}
	return f, nil
}

// choice adds a flag that takes one of some words, which the shell completes.
// The first is the default; "" there stands for none.
func choice[T any](cmd *cobra.Command, to *T, name, usage string, parse func(string) (T, error), words ...string) {
	initial := words[0]
	words = slices.DeleteFunc(slices.Clone(words), func(w string) bool { return w == "" })
	list := strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1]
	cmd.Flags().Var(parsedFlag(to, "WORD", initial, func(text string) (value T, err error) {
		text = strings.ToLower(text)
		if !slices.Contains(words, text) {
			return value, fmt.Errorf("choose %s", list)
		}
		return parse(text)
	}), name, usage+": "+list)
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

func asIs(text string) (string, error) { return text, nil }

// collectionFlags say where a collection's parts are, and how to read it.
func (c *call) collectionFlags(cmd *cobra.Command) {
	o, flags := &c.options, cmd.Flags()
	flags.StringVar(&o.Images, "images", "", "read page images from this `DIR` only")
	flags.StringVar(&o.OCR, "ocr", "", "read OCR files from this `DIR` only")
	flags.StringVar(&o.Run, "run", "", "read the run in the collection's folder `NAME`")
	flags.StringVar(&o.Store, "store", "", "keep labels and models in `FILE` (default: catchword.db in the collection)")
	flags.StringVar(&o.Model, "model", "", "predict with the model in `FILE`, from train -o")
	flags.StringArrayVar(&o.Lexicons, "lexicon", nil, "use the word list in `FILE`; may be repeated")
	flags.StringArrayVar(&o.Patterns, "patterns", nil, "add the spelling patterns in `FILE`; may be repeated")
	flags.Var(countFlag(&o.Year, 1), "year", "the year of printing, instead of the files' own")
	choice(cmd, &o.Evidence, "evidence", "what to judge by", app.ParseEvidence, "all", "ocr", "text", "image")
	_ = cmd.MarkFlagDirname("images")
	_ = cmd.MarkFlagDirname("ocr")
}

// methodFlag offers the shipped noise models by name.
func (c *call) methodFlag(cmd *cobra.Command) {
	choice(cmd, &c.options.Method, "method", "use a shipped noise model, not the collection's", asIs, "", app.Full, app.Paper)
	cmd.MarkFlagsMutuallyExclusive("method", "model")
}

// requiredOutput adds -o to a command that cannot do without it.
func requiredOutput(cmd *cobra.Command, to *string, usage string) {
	cmd.Flags().VarP(parsedFlag(to, "PATH", "", func(path string) (string, error) {
		if path == "" {
			return "", fmt.Errorf("give a name")
		}
		return path, nil
	}), "output", "o", usage)
	_ = cmd.MarkFlagRequired("output")
}

// bookFlag limits a command to one folder of the collection.
func (c *call) bookFlag(cmd *cobra.Command) {
	cmd.Flags().Var(parsedFlag(&c.scope.Book, "NAME", "", func(name string) (*string, error) {
		return new(strings.TrimPrefix(path.Clean("/"+filepath.ToSlash(name)), "/")), nil
	}), "book", "take only the pages of this folder of the collection")
}
