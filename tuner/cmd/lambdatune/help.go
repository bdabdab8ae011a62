package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/tuner/internal/terminal"
)

// topic is a heading of the help, with the names that stand under it, in their order.
type topic struct{ title, names string }

var commandTopics = []topic{
	{"Tune and test", "tune test sweep solve slurm"},
	{"Use the results", "get export report status trials"},
	{"Prepare instances", "data instances roads"},
	{"Housekeeping", "merge remove compact completion"},
}

// flagTopics serves all commands, so that a flag is always found in the same place.
var flagTopics = []topic{
	{"Everyday flags", "domain size heuristic weight algorithm lambda instances trials confirm yes submit from nodes"},
	{"Database and output", "db output format wide tables plots per-instance path"},
	{"Choosing among studies", "label per-direction table interpolate"},
	{"What to measure", "values points cap objective max-cost-ratio optimum repeat"},
	{"How to tune", "protocol budget time-limit lambda-min lambda-max try start-from confirm-budget confirm-instances"},
	{"How to search", "bound max-expansions lambda-backward gamma omega share turn"},
	{"Instance sets", "test-instances split seed data"},
	{"Puzzle files", "goal listing first-peg"},
	{"Grids", "moves diagonal maps"},
	{"Graphs", "graph coordinates directed columns"},
	{"An outside solver", "runner parameter runner-mode runner-timeout runner-cap runner-lines runner-unchanged"},
	{"The cluster", "dir max-running partition time mem cpus-per-task account"},
	{"The machine", "jobs memory shared-disk"},
}

const (
	// proseWidth is the longest line that is still easy to read.
	proseWidth = 100
	// fewFlags are taken in at a glance, and need no headings.
	fewFlags = 5
)

func helpWidth(w io.Writer) terminal.Width {
	if width, ok := terminalWidth(w); ok {
		return min(width, proseWidth)
	}
	return proseWidth
}

func printOverview(w io.Writer) {
	const (
		opening = "lambdatune tunes WBAE*, a bidirectional search whose paths cost at most W times the optimum. " +
			"It finds λ*, the λ with which WBAE* expands the fewest nodes, for each domain, heuristic and W."
		closing = `Run "lambdatune COMMAND --help" for a command's flags, "lambdatune --version" for the version.`
	)
	terms := map[string]terminal.Term{}
	for _, cmd := range commands() {
		terms[cmd.name] = terminal.Term{Name: cmd.name, Meaning: cmd.summary}
	}
	width := helpWidth(w)
	fmt.Fprintf(w, `%s

Usage: lambdatune COMMAND [flags]
%s
Example:
  lambdatune tune --domain hanoi --heuristic pdb-10+2 -w 1.5,2
  lambdatune test

%s
`,
		width.Paragraph(opening), width.Glossary(byTopic(commandTopics, terms)), width.Paragraph(closing))
}

func (cmd command) printHelp(w io.Writer, flags *pflag.FlagSet) error {
	var names []string
	terms := map[string]terminal.Term{}
	flags.VisitAll(func(flag *pflag.Flag) { names, terms[flag.Name] = append(names, flag.Name), flagTerm(flag) })
	topics := flagTopics
	if len(names) <= fewFlags {
		topics = []topic{{"Flags", strings.Join(names, " ")}}
	}
	width := helpWidth(w)
	_, err := fmt.Fprintf(w, "Usage: lambdatune %s [flags]%s\n\n%s\n\nExample:\n%s\n%s", cmd.name, cmd.operands,
		width.Paragraph(cmd.about), width.Command(cmd.example), width.Glossary(byTopic(topics, terms)))
	return err
}

// byTopic leaves out the topics that have none of the terms.
func byTopic(topics []topic, terms map[string]terminal.Term) []terminal.Topic {
	var filled []terminal.Topic
	for _, t := range topics {
		var found []terminal.Term
		for name := range strings.FieldsSeq(t.names) {
			if term, ok := terms[name]; ok {
				found = append(found, term)
			}
		}
		if len(found) > 0 {
			filled = append(filled, terminal.Topic{Title: t.title, Terms: found})
		}
	}
	return filled
}

// flagTerm adds the flag's default, unless it has none or its help gives it in words.
func flagTerm(flag *pflag.Flag) terminal.Term {
	operand, meaning := pflag.UnquoteUsage(flag)
	name := strings.TrimSpace("--" + flag.Name + " " + operand)
	if flag.Shorthand != "" {
		name = "-" + flag.Shorthand + ", " + name
	}
	hasDefault := !slices.Contains([]string{"", "0", "0s", "false", "[]"}, flag.DefValue)
	if hasDefault && !strings.Contains(meaning, "(default") {
		meaning += " (default: " + flag.DefValue + ")"
	}
	return terminal.Term{Name: name, Meaning: meaning}
}
