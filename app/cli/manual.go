package cli

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"catchword/engine/files"
)

// manual writes one manual page for all commands, from their help. Cobra's
// own generator would write a page for each.
func (c *call) manual(root *cobra.Command) *cobra.Command {
	return &cobra.Command{
		Use: "manual DIR", Short: "Write the manual page catchword.1", Hidden: true, Args: cobra.ExactArgs(1),
		RunE: c.run(func(_ context.Context, args []string) error {
			return files.WriteAtomic(filepath.Join(args[0], "catchword.1"), func(w io.Writer) error {
				_, err := io.WriteString(w, manualPage(root))
				return err
			})
		}),
	}
}

func manualPage(root *cobra.Command) string {
	text := fmt.Sprintf(".TH CATCHWORD 1 \"\" \"Catchword %s\" \"User Commands\"\n.SH NAME\ncatchword \\- %s\n", roff(root.Version),
		roff(root.Short))
	text += ".SH SYNOPSIS\n.B catchword\n[PATH]\n.br\n.B catchword\nCOMMAND [ARGUMENTS] [FLAGS]\n.SH DESCRIPTION\n" + roff(root.Long) + "\n"
	text += ".SH OPTIONS\nEvery command that reads a collection takes these.\n" + manualFlags(root.LocalFlags(), nil) + ".SH COMMANDS\n"
	var add func(parent *cobra.Command)
	add = func(parent *cobra.Command) {
		for _, cmd := range parent.Commands() {
			if cmd.HasSubCommands() {
				add(cmd)
			} else if cmd.IsAvailableCommand() {
				text += fmt.Sprintf(".SS %s %s\n%s.\n.PP\n%s\n%s.PP\n.nf\n%s\n.fi\n", roff(parent.CommandPath()), roff(cmd.Use),
					roff(cmd.Short), roff(cmd.Long), manualFlags(cmd.LocalFlags(), root.LocalFlags()), roff(cmd.Example))
			}
		}
	}
	add(root)
	return text
}

func manualFlags(flags, except *pflag.FlagSet) string {
	var text string
	flags.VisitAll(func(f *pflag.Flag) {
		if except != nil && except.Lookup(f.Name) != nil {
			return
		}
		value, usage := pflag.UnquoteUsage(f)
		name := "--" + f.Name
		if f.Shorthand != "" {
			name = "-" + f.Shorthand + ", " + name
		}
		if f.DefValue != "" && f.DefValue != "false" && f.DefValue != "[]" {
			usage += " (default " + f.DefValue + ")"
		}
		text += fmt.Sprintf(".TP\n\\fB%s\\fR %s\n%s\n", roff(name), roff(value), roff(usage))
	})
	return text
}

var roff = strings.NewReplacer(`\`, `\e`, "-", `\-`, "\n\n", "\n.PP\n", "\n.", "\n\\&.", "\n'", "\n\\&'").Replace
