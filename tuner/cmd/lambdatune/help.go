package main

import (
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/tuner/internal/terminal"
)

// proseWidth is the longest line that is still easy to read.
const proseWidth = 100

func printOverview(w io.Writer) {
	opening := "lambdatune finds the λ with which WBAE* expands the fewest nodes, per domain and W."
	closing := `Run "lambdatune COMMAND --help" for a command's flags, "lambdatune --version" for the version.`
	var list string
	var terms []terminal.Term
	for _, cmd := range commands() {
		list += fmt.Sprintf("  %-11s %s\n", cmd.name, cmd.summary)
		terms = append(terms, terminal.Term{Name: "  " + cmd.name, Meaning: cmd.summary})
	}
	if width, ok := terminalWidth(w); ok {
		opening, list, closing = width.Paragraph(opening), width.Terms(terms), width.Paragraph(closing)
	}
	fmt.Fprintf(w, `%s

Usage: lambdatune COMMAND [flags]

%s
Example:
  lambdatune tune --domain hanoi --heuristic pdb-10+2 -w 1.5,2
  lambdatune test

%s
`, opening, list, closing)
}

func (cmd command) printHelp(w io.Writer, flags *pflag.FlagSet) error {
	about, example, flagHelp := cmd.about, "  "+cmd.example, flagUsages(flags, proseWidth)
	if width, ok := terminalWidth(w); ok {
		width = min(width, proseWidth)
		about, example, flagHelp = width.Paragraph(cmd.about), width.Command(cmd.example), width.Terms(flagTerms(flags))
	}
	if flagHelp != "" {
		flagHelp = "\nFlags:\n" + flagHelp
	}
	_, err := fmt.Fprintf(w, "Usage: lambdatune %s [flags]%s\n\n%s\n\nExample:\n%s\n%s",
		cmd.name, cmd.operands, about, example, flagHelp)
	return err
}

func flagUsages(flags *pflag.FlagSet, columns int) string {
	const switchSuffix = "[=true|false]" // pflag prints it after every switch
	return strings.ReplaceAll(flags.FlagUsagesWrapped(columns), switchSuffix, strings.Repeat(" ", len(switchSuffix)))
}

var flagLine = regexp.MustCompile(`(?m)^ +(-.*?)  +(.*)$`)

// flagTerms takes pflag's lines apart, since only pflag knows which defaults to show.
func flagTerms(flags *pflag.FlagSet) []terminal.Term {
	var terms []terminal.Term
	for _, match := range flagLine.FindAllStringSubmatch(flagUsages(flags, 0), -1) {
		terms = append(terms, terminal.Term{Name: "  " + match[1], Meaning: match[2]})
	}
	return terms
}
