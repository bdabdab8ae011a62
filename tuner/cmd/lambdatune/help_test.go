package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestHelpListsEveryCommandAndFlagOnce(t *testing.T) {
	var overview strings.Builder
	printOverview(&overview)
	for _, cmd := range commands() {
		if n := strings.Count(overview.String(), "\n  "+cmd.name+" "); n != 1 {
			t.Errorf("the overview lists %s %d times; name it once in commandTopics", cmd.name, n)
		}
		flags, help := helpOf(t, cmd)
		flags.VisitAll(func(flag *pflag.Flag) {
			if n := len(regexp.MustCompile(`(?m)^  (-., )?--`+flag.Name+`( |$)`).FindAllString(help, -1)); n != 1 {
				t.Errorf("%s --help lists --%s %d times; name it once in flagTopics", cmd.name, flag.Name, n)
			}
		})
	}
}

func TestHelpOpensWithTheEverydayFlagsAndGivesEachDefaultOnce(t *testing.T) {
	_, help := helpOf(t, tuneCommand)
	words := strings.Join(strings.Fields(help), " ")
	for _, want := range []string{
		`-w 1.5,2 Everyday flags: --domain list `, `\(default: lambdatune.db\) -o, --output file `,
		`An outside solver: --runner command `, `--objective \S+ [^()]*\(default: expansions\) --`,
	} {
		if !regexp.MustCompile(want).MatchString(words) {
			t.Errorf("no %q in\n%s", want, help)
		}
	}
}

func helpOf(t *testing.T, cmd command) (*pflag.FlagSet, string) {
	t.Helper()
	var help strings.Builder
	flags := newFlagSet()
	cmd.define(flags)
	if err := cmd.printHelp(&help, flags); err != nil {
		t.Fatal(err)
	}
	return flags, help.String()
}
