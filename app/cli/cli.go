// Package cli is Catchword's commands. Each parses its flags, calls package
// app, and prints what comes back: results to standard output, and progress
// and warnings to standard error.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"catchword/app"
	"catchword/engine/files"
)

// Cobra would end a program that Windows starts by a double click, which is how the window is opened.
func init() { cobra.MousetrapHelpText = "" }

// The exit statuses.
const (
	statusOK          = 0
	statusFailed      = 1
	statusWrongCall   = 2
	statusInterrupted = 130
)

// A Program is the commands and what they run in.
type Program struct {
	Version        string
	Stdout, Stderr io.Writer
	// Window opens the window on a path, which may be empty, until the user
	// closes it.
	Window func(path string, o app.Options) error
}

// A call is one run of the program.
type call struct {
	Program
	options app.Options
	scope   app.Scope
	quiet   bool
	dryRun  bool
	started bool // the command line was understood
	failed  int  // inputs
	bar     progressBar
}

// Run runs a command line, without the program's name, and returns the exit
// status. It stops cleanly when ctx is cancelled, and on Ctrl+C.
func (p Program) Run(ctx context.Context, args []string) int { return p.RunWith(ctx, args, nil) }

// RunWith is Run with a function for [app.Options.OnLarge].
func (p Program) RunWith(ctx context.Context, args []string, onLarge func()) int {
	c := &call{Program: p, options: app.Options{OnLarge: onLarge}}
	root := c.root()
	root.SetArgs(append([]string{}, args...)) // cobra takes nil for the process's own
	cmd, err := root.ExecuteContextC(ctx)
	c.bar.clear()
	switch {
	case errors.Is(err, context.Canceled):
		c.complain("interrupted")
		return statusInterrupted
	case err != nil && (!c.started || errors.Is(err, app.ErrWrongCall)):
		c.complain(err.Error())
		_, _ = fmt.Fprintf(c.Stderr, "See %s --help.\n", cmd.CommandPath())
		return statusWrongCall
	case err != nil:
		c.complain(err.Error() + remedy(err))
		return statusFailed
	case c.failed > 0:
		return statusFailed
	}
	return statusOK
}

func remedy(err error) string {
	var store *app.StoreError
	if !errors.Is(err, app.ErrDamaged) || !errors.As(err, &store) {
		return ""
	}
	if made, ok := store.Backup(); ok {
		return fmt.Sprintf("\nit was left as it is; catchword recover sets it aside and puts back the backup of %s", made.Format(dateLayout))
	}
	return "\nit was left as it is, and has no sound backup; catchword recover sets it aside"
}

func (c *call) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "catchword [PATH]",
		Short: "See which OCR pages went wrong and why, and put them right",
		Long: `Catchword shows which pages of a digitised print went wrong in OCR and why,
learns text from noise as you correct it, and picks the few lines whose
transcription will improve the OCR most.

Without a command it opens the window, on PATH if one is given: a folder of
scans and OCR files, one such file, or the page rows from assess or merge.

The exit status is 0 when all went well, 1 when some input failed (the rest is
still done), and 2 for a wrong call.`,
		Example: `  catchword
  catchword book
  catchword assess book`,
		Version:       c.Version,
		Args:          cobra.ArbitraryArgs,
		SilenceErrors: true, SilenceUsage: true, DisableAutoGenTag: true,
		SuggestionsMinimumDistance: 2,
	}
	var sample bool
	root.RunE = func(_ *cobra.Command, args []string) error {
		c.started = true // but signals are left to the window
		return c.window(root, args, sample)
	}
	root.Flags().BoolVar(&sample, "sample", false, "open the sample book")
	root.PersistentFlags().BoolVarP(&c.quiet, "quiet", "q", false, "print no progress, notes or summaries")
	root.PersistentFlags().VarP(countFlag(&c.options.Jobs, 1), "jobs", "j", "pages to work on at once (default: all cores)")
	c.collectionFlags(root)
	c.asFlag(root)
	root.SetOut(c.Stdout)
	root.SetErr(c.Stderr)
	root.SetVersionTemplate("catchword {{.Version}}\n")
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Look at pages:", []*cobra.Command{c.download(), c.assess(), c.render(), c.report(), c.compare()}},
		{"Teach the models:", []*cobra.Command{c.boxes(), c.lines(), c.labels(), c.truth(), c.train(), c.evaluate(), c.recover()}},
		{"Improve the OCR:", []*cobra.Command{c.improve(), c.suggest(), c.corrections(), c.clean(), c.ocr(), c.tune()}},
		{"Work together:", []*cobra.Command{c.assign(), c.sync()}},
		{"Work on a cluster:", []*cobra.Command{c.files(), c.merge()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, cmd := range group.commands {
			cmd.GroupID = group.title
			root.AddCommand(cmd)
		}
	}
	root.AddCommand(c.manual(root))
	return root
}

// run makes a command's body, which cobra calls once the call is understood.
func (c *call) run(body func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		c.started = true
		ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
		defer stop()
		context.AfterFunc(ctx, stop) // so a second Ctrl+C ends the program at once
		defer runtime.KeepAlive(make([]byte, headroom))
		err := body(ctx, args)
		if err != nil && ctx.Err() != nil {
			return context.Canceled
		}
		return err
	}
}

// onCollection makes the body of a command whose first argument is a collection.
func (c *call) onCollection(
	write bool, body func(ctx context.Context, col *app.Collection, rest []string) error,
) func(*cobra.Command, []string) error {
	return c.run(func(ctx context.Context, args []string) error {
		c.options.Write = write
		col, err := app.Open(ctx, args[0], c.options)
		if err != nil {
			return err
		}
		within := col.Within(c.scope)
		if c.dryRun {
			within = within.Trial()
		}
		err = within.CheckScope(ctx)
		if err == nil {
			err = body(ctx, within, args[1:])
		}
		c.note(col.Notes()...)
		err = errors.Join(err, col.Close())
		if failure := col.BackupError(); failure != nil {
			c.complain(failure.Error())
		}
		return err
	})
}

// group is a command that only holds others.
func group(use, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: short, Args: cobra.NoArgs, RunE: func(*cobra.Command, []string) error {
		return fmt.Errorf("say %[1]s import or %[1]s export", use)
	}}
	for _, sub := range commands {
		cmd.Example = strings.TrimLeft(cmd.Example+"\n"+sub.Example, "\n")
		cmd.AddCommand(sub)
	}
	return cmd
}

func (c *call) window(root *cobra.Command, args []string, sample bool) (err error) {
	path := ""
	if len(args) > 0 {
		path = args[0]
		if _, err := os.Stat(path); err != nil {
			hint := ""
			if near := root.SuggestionsFor(path); len(near) > 0 {
				hint = "; did you mean " + near[0] + "?"
			}
			return app.WrongCall("%q is neither a command nor a folder or file%s", path, hint)
		}
	}
	switch {
	case len(args) > 1 || len(args) > 0 && sample:
		return app.WrongCall("the window opens one folder or file at a time")
	case sample:
		path, err = app.Sample()
		if err != nil {
			return err
		}
	}
	return c.Window(path, c.options)
}

// complain prints to standard error, even with --quiet.
func (c *call) complain(messages ...string) {
	for _, message := range messages {
		c.bar.clear()
		for line := range strings.SplitSeq(message, "\n") {
			_, _ = fmt.Fprintln(c.Stderr, "catchword:", files.Printable(line))
		}
	}
}

func (c *call) note(messages ...string) {
	if !c.quiet {
		c.complain(messages...)
	}
}

// fail reports inputs that failed while the rest went on.
func (c *call) fail(failures ...app.Failure) {
	for _, f := range failures {
		c.failed++
		c.complain(f.Err.Error())
	}
}

// tell prints a line of a command's summary.
func (c *call) tell(format string, args ...any) {
	if !c.quiet {
		c.bar.clear()
		_, _ = fmt.Fprintln(c.Stdout, files.Printable(fmt.Sprintf(format, args...)))
	}
}

// plural counts things whose name takes an s, or es after x.
func plural(n int, thing string) string {
	switch {
	case n == 1:
		return "1 " + thing
	case strings.HasSuffix(thing, "x"):
		return fmt.Sprintf("%d %ses", n, thing)
	default:
		return fmt.Sprintf("%d %ss", n, thing)
	}
}

// headroom is memory that a command reserves and never touches, so that this much
// more garbage may gather between collections. A batch holds so little that it
// would otherwise collect every few pages, and its workers would wait for each
// other. A higher GOGC would do the same, but also multiply what huge scans take.
const headroom = 96 << 20
