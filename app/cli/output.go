package cli

import (
	"io"

	"github.com/spf13/cobra"

	"catchword/app/rows"
)

// An output is where a command's rows go, and in which format.
type output struct {
	path   string
	format rows.Format
	mark   *rows.Mark // to put beside the file, if it is a shard
}

func (o *output) flags(cmd *cobra.Command, formats ...string) {
	if formats == nil {
		formats = []string{"table", "csv", "json"}
	}
	choice(cmd, &o.format, "format", "how to write rows", rows.ParseFormat, formats...)
	o.pathFlag(cmd)
}

func (o *output) pathFlag(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write to `FILE` instead of standard output")
}

func (o *output) toFile() bool { return o.path != "" && o.path != "-" }

// write writes to standard output, or to a file that check allows, whole or
// not at all.
func (c *call) write(o *output, check func(path string) error, write func(io.Writer) error) error {
	if !o.toFile() {
		if isTerminal(c.Stdout) {
			return write(barClearer{c.Stdout, &c.bar})
		}
		return write(c.Stdout)
	}
	if err := check(o.path); err != nil {
		return err
	}
	return rows.WriteFile(o.path, o.mark, write)
}

func (c *call) writeRows(o *output, check func(path string) error, keys []string, write func(*rows.Writer) error) error {
	return c.write(o, check, func(out io.Writer) error {
		w := rows.NewWriter(out, o.format, keys)
		if err := write(w); err != nil {
			_ = w.Flush() // the rows so far are whole
			return err
		}
		return w.Flush()
	})
}
