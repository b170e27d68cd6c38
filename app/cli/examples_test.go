package cli

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

var (
	shellBlock  = regexp.MustCompile("(?s)```sh\n(.*?)```")
	exampleLine = regexp.MustCompile(`(?m)^(catchword|parallel)( .*)?$`)
)

// The docs keep examples that take minutes, or need other files, in text blocks.
func TestTheDocsExamplesRun(t *testing.T) {
	slow(t, "tesseract", "parallel")
	ran := 0
	docs := ok(filepath.Glob(filepath.Join(source, "docs", "*.md")))
	docs = append(docs, ok(filepath.Glob(filepath.Join(source, "docs", "*", "*.md")))...)
	for _, doc := range append(docs, filepath.Join(source, "README.md")) {
		t.Run(filepath.Base(doc), func(t *testing.T) {
			besideBook(t, "*")
			for _, block := range shellBlock.FindAllStringSubmatch(strings.ReplaceAll(content(doc), "\\\n", ""), -1) {
				for _, line := range exampleLine.FindAllString(block[1], -1) {
					shell(t, line)
					ran++
				}
			}
		})
	}
	if ran < 20 {
		t.Errorf("only %d examples were found", ran)
	}
}

func eachCommand(parent *cobra.Command, visit func(*cobra.Command)) {
	for _, cmd := range parent.Commands() {
		if cmd.HasSubCommands() {
			eachCommand(cmd, visit)
		} else if !cmd.Hidden {
			visit(cmd)
		}
	}
}

func TestEveryCommandHasExamplesThatWork(t *testing.T) {
	reference := content(filepath.Join(source, "docs", "reference", "commands.md"))
	eachCommand(new(call).root(), func(cmd *cobra.Command) {
		t.Run(cmd.CommandPath(), func(t *testing.T) {
			wantIn(t, cmd.Example, cmd.CommandPath())
			wantIn(t, reference, cmd.CommandPath())
			besideBook(t, "000[14].*")
			for line := range strings.Lines(cmd.Example) {
				args := strings.Fields(line)[1:]
				if args[0] != "download" && args[0] != "ocr" && args[0] != "tune" {
					run(t, 0, strings.Join(args, " "))
					continue
				}
				// These take minutes or need a server, and have tests of their own.
				found, rest, err := new(call).root().Find(args)
				if err != nil || found.ParseFlags(rest) != nil || found.ValidateRequiredFlags() != nil ||
					found.ValidateArgs(found.Flags().Args()) != nil {
					t.Errorf("%s is a wrong call", line)
				}
			}
		})
	})
}
