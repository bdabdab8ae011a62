package main

import (
	"bytes"
	"cmp"
	"io"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/outfile"
	"github.com/lambdatune/lambdatune/tuner/internal/terminal"
)

// output is the flags that say where results go, and in what form.
type output struct {
	path    string
	format  sheet.Format
	formats []sheet.Format
	wide    bool
	// flags is all of the command's, among which are its inputs.
	flags *pflag.FlagSet
	// refused is set once the file has proved to be an input, even one that the command can do without.
	refused error
}

func (o *output) definePath(flags *pflag.FlagSet) {
	o.flags = flags
	flags.VarP(one(&o.path, "file", parseWord[string]), "output", "o",
		"write to this file (default: standard output)")
}

// The formats that only λ* tables, or only trials, have.
const (
	cppHeader     sheet.Format = "cpp"
	optunaJournal sheet.Format = "optuna"
)

func (o *output) define(flags *pflag.FlagSet, more ...sheet.Format) {
	o.formats = append([]sheet.Format{sheet.Text, sheet.CSV, sheet.JSON, sheet.Markdown, sheet.LaTeX}, more...)
	flags.Var(choice(&o.format, o.formats...), "format",
		"the form of the output (default: by the file name of -o, else text)")
	o.definePath(flags)
}

// defineShown is define for a command whose results may go to a terminal.
func (o *output) defineShown(flags *pflag.FlagSet, more ...sheet.Format) {
	o.define(flags, more...)
	flags.BoolVar(&o.wide, "wide", false, "do not shorten tables to fit the terminal")
}

// prepare settles the format and, before any work is done, refuses a file that must not be written.
func (o *output) prepare(db string) error {
	byEnding := map[string]sheet.Format{
		".csv": sheet.CSV, ".json": sheet.JSON, ".md": sheet.Markdown,
		".tex": sheet.LaTeX, ".h": cppHeader, ".hpp": cppHeader,
	}
	if implied := byEnding[strings.ToLower(filepath.Ext(o.path))]; slices.Contains(o.formats, implied) {
		o.format = cmp.Or(o.format, implied)
	}
	o.format = cmp.Or(o.format, sheet.Text)
	if err := outfile.Check(o.path, db); err != nil {
		return err
	}
	guard := outfile.Guard(o.path)
	for _, input := range o.namedInputs() {
		if err := guard(input); err != nil {
			return err
		}
	}
	return nil
}

// prepareFor is prepare for a command that loads sets. Their files are guarded as they come to
// be read, since no flag names a folder's files, a scenario's maps or the graph of a stored study.
func (o *output) prepareFor(sets *setFlags, db string) error {
	guard := outfile.Guard(o.path)
	sets.BeforeRead = func(input string) error {
		err := guard(input)
		o.refused = cmp.Or(o.refused, err)
		return err
	}
	return o.prepare(db)
}

// namedInputs returns the files that the flags name for reading.
func (o *output) namedInputs() (paths []string) {
	if o.flags == nil {
		return nil
	}
	o.flags.Visit(func(flag *pflag.Flag) {
		switch text := flag.Value.String(); flag.Name {
		case "graph", "coordinates", "maps":
			paths = append(paths, text)
		case "instances", "test-instances", "confirm-instances":
			if instances.Spec(text).IsFile() {
				paths = append(paths, text)
			}
		case "table", "start-from":
			if text != "builtin" && text != "published" {
				paths = append(paths, text)
			}
		case "runner":
			paths = append(paths, runnerFiles(text)...)
		}
	})
	return paths
}

// runnerFiles returns all that may be a file in a runner's command: the program, its arguments,
// and values as in --config=FILE.
func runnerFiles(command string) []string {
	command = strings.TrimPrefix(command, table.ServingPrefix)
	paths := []string{command}
	words, _ := sheet.SplitWords(command) // one that cannot be split is a path
	for i, word := range words {
		if i == 0 {
			word, _ = exec.LookPath(word) // opening the runner reports one that is missing
		}
		_, value, _ := strings.Cut(word, "=")
		paths = append(paths, word, value)
	}
	return paths
}

// write sends what render writes to the file or to standard output.
func (o *output) write(c console, render func(io.Writer) error) error {
	var content bytes.Buffer
	switch err := cmp.Or(o.refused, render(&content)); {
	case err != nil:
		return err
	case outfile.IsStandard(o.path):
		_, err := content.WriteTo(c.out)
		return err
	}
	return outfile.Write(o.path, content.Bytes())
}

// show is write, except that text for a terminal comes from fit.
func (o *output) show(c console, fit func(terminal.Width) string, render func(io.Writer) error) error {
	if width, ok := terminalWidth(c.out); ok && outfile.IsStandard(o.path) && o.format == sheet.Text && !o.wide {
		_, err := io.WriteString(c.out, fit(width))
		return err
	}
	return o.write(c, render)
}

func (o *output) showRecords(c console, view func(terminal.Width, sheet.Sheet) string, records sheet.Sheet) error {
	forTerminal := func(width terminal.Width) string { return view(width, records) }
	return o.show(c, forTerminal, func(w io.Writer) error { return sheet.Write(w, o.format, records) })
}

func (o *output) writeTable(c console, t table.Table) error {
	if o.format == cppHeader {
		return o.write(c, t.WriteCPP)
	}
	forTerminal := func(width terminal.Width) string { return width.Table(t) }
	return o.show(c, forTerminal, func(w io.Writer) error { return t.Write(w, o.format) })
}
