package main

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

// listItems returns the items of a page's lists, each as one line, by the heading that they stand under.
func listItems(t *testing.T, page string) map[string][]string {
	t.Helper()
	items := map[string][]string{}
	var heading string
	for line := range strings.SplitSeq(strings.ReplaceAll(readDocs(t, page), "\n  ", " "), "\n") {
		if strings.HasPrefix(line, "#") {
			heading = strings.Trim(line, "# `")
		} else if item, ok := strings.CutPrefix(line, "- "); ok {
			items[heading] = append(items[heading], item)
		}
	}
	return items
}

var codeSpan = regexp.MustCompile("`([^`]+)`")

// subjects returns the names that an item describes: those in code font before its first colon.
func subjects(item string) (names []string) {
	head, _, _ := strings.Cut(item, ":")
	for _, match := range codeSpan.FindAllStringSubmatch(head, -1) {
		names = append(names, match[1])
	}
	return names
}

func TestTheReferenceListsEveryCommand(t *testing.T) {
	var listed, want []string
	for _, item := range listItems(t, "commands.md")["Commands"] {
		listed = append(listed, subjects(item)[0])
	}
	for _, group := range commandTopics {
		want = append(want, strings.Fields(group.names)...)
	}
	if !slices.Equal(listed, want) {
		t.Errorf("the page lists %v; the help has %v", listed, want)
	}
}

// flagEntry is where a flag is listed, and which commands take it, in alphabetical order.
type flagEntry struct{ topic, commands string }

// commandsIn spells out a list like "merge, *searching* except solve", given the page's definitions of such names.
func commandsIn(list string, definitions []string) string {
	for _, definition := range definitions {
		name, members, _ := strings.Cut(definition, ": ")
		list = strings.ReplaceAll(list, name, strings.ReplaceAll(members, ",", ""))
	}
	var names []string
	for part := range strings.SplitSeq(list, ", ") {
		members, exceptions, _ := strings.Cut(part, " except ")
		names = append(names, slices.DeleteFunc(strings.Fields(members), func(name string) bool {
			return slices.Contains(strings.Fields(exceptions), name)
		})...)
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

func TestTheReferenceListsEveryFlagWithItsCommands(t *testing.T) {
	items := listItems(t, "commands.md")
	listed, texts := map[string]flagEntry{}, map[string]string{}
	want := map[string]flagEntry{}
	topicOf := map[string]string{}
	for _, group := range flagTopics {
		for name := range strings.FieldsSeq(group.names) {
			topicOf[name] = group.title
		}
		for _, item := range items[group.title] {
			_, rest, _ := strings.Cut(item, " (")
			takers, text, _ := strings.Cut(rest, "): ")
			for _, name := range subjects(item) {
				if _, twice := listed[name]; twice {
					t.Errorf("%s is listed twice", name)
				}
				listed[name], texts[name] = flagEntry{group.title, commandsIn(takers, items["Flags"])}, text
			}
		}
	}
	for _, cmd := range slices.SortedFunc(slices.Values(commands()), func(a, b command) int {
		return strings.Compare(a.name, b.name)
	}) {
		flags := newFlagSet()
		cmd.define(flags)
		flags.VisitAll(func(flag *pflag.Flag) {
			long := "--" + flag.Name
			for _, name := range []string{long, "-" + flag.Shorthand} {
				if name != "-" {
					want[name] = flagEntry{topicOf[flag.Name], strings.TrimSpace(want[name].commands + " " + cmd.name)}
				}
			}
			helpAddsDefault := strings.HasSuffix(flagTerm(flag).Meaning, "(default: "+flag.DefValue+")")
			if helpAddsDefault && !strings.Contains(texts[long], flag.DefValue) {
				t.Errorf("%s of %s: the page does not give the default, %s", long, cmd.name, flag.DefValue)
			}
		})
	}
	names := maps.Clone(want)
	maps.Copy(names, listed)
	for name := range names {
		if listed[name] != want[name] {
			t.Errorf("%s: the page has %q, and the program %q", name, listed[name], want[name])
		}
	}
}

// everyColumn prints, for calls that between them fill the optional columns, the output's name and its columns.
const everyColumn = `
show() { name=$1; shift; lambdatune $name "$@" --format csv >out 2>log || cat log; echo "$name:$(head -1 out)"; }
cell='--domain pancake --size 8 --heuristic gap-1 -w 2'
lambdatune tune $cell --trials 10 --test-instances random:5:9 --confirm-instances random:20:8 >log 2>&1
lambdatune tune $cell --label other --algorithm xbae --objective generated --budget 20K --max-cost-ratio 1.5 \
	--start-from builtin --try lambda=0.1 --test-instances random:5:9 >log 2>&1
for study in '' '--label other --algorithm xbae'; do
	for name in export trials test 'test --per-instance'; do show "$name" $study; done
	show sweep --values 0 $study
done
printf '#!/bin/sh\ncase "$*" in *"--lambda 2"*) sleep 9;; esac\necho 7\n' >solver
chmod +x solver
echo instance >list
mine='--domain mine --heuristic h -w 2'
lambdatune tune $mine --instances list --runner ./solver --runner-cap 99 --runner-timeout 1s --trials 6 \
	--parameter tie=low,high >log 2>&1
show export $mine
show trials $mine
show status
show solve $cell --algorithm xbae --instances random:1 --path
show instances --domain pancake --instances random:1
echo "get:$(lambdatune get $cell --format json | grep -o '"[a-z_]*":' | tr -d '":' | paste -sd, -)"
`

func TestTheReferenceListsEveryColumn(t *testing.T) {
	const shared = "In several outputs"
	listed := map[string][]string{}
	for heading, items := range listItems(t, "columns.md") {
		for _, item := range items {
			listed[heading] = append(listed[heading], subjects(item)...)
		}
	}
	printed := map[string][]string{shared: {"sampler"}} // only a Go program can replace the sampler
	for line := range strings.Lines(runExample(t, everyColumn, false)) {
		output, header, _ := strings.Cut(strings.TrimSpace(line), ":")
		for column := range strings.SplitSeq(header, ",") {
			printed[output], printed[shared] = append(printed[output], column), append(printed[shared], column)
			isParameter := column == "tie"
			if !isParameter && !slices.Contains(listed[output], column) && !slices.Contains(listed[shared], column) {
				t.Errorf("the page lacks the column %q of %s", column, output)
			}
		}
	}
	for heading, columns := range listed {
		for _, column := range columns {
			if !slices.Contains(printed[heading], column) {
				t.Errorf("the page has %q under %q, but no such column was printed", column, heading)
			}
		}
	}
}
