package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/tuner/internal/usage"
	"github.com/lambdatune/lambdatune/tuner/internal/words"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/grid"
)

func completionCommand() command {
	return command{
		name: "completion", summary: "print shell completion for bash or zsh", operands: " bash|zsh",
		about: "Prints a script that completes commands, flags and their values. Source it from your shell's\n" +
			"start-up file; in zsh, after compinit.",
		example: "source <(lambdatune completion bash)",
		define: func(flags *pflag.FlagSet) action {
			return func(_ context.Context, c console) error {
				script := map[string]string{"bash": bashCompletion, "zsh": zshCompletion}[flags.Arg(0)]
				if script == "" || flags.NArg() > 1 {
					return usage.Errorf("name one shell: bash or zsh")
				}
				_, err := io.WriteString(c.out, strings.Replace(script, "WORDS\n", wordsFunction(), 1))
				return err
			}
		},
	}
}

const bashCompletion = `WORDS
_lambdatune() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} command=${COMP_WORDS[1]}
  [[ $COMP_CWORD == 1 ]] && command=
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD-2]}
  [[ $current == = ]] && current=
  COMPREPLY=($(compgen -P "${current%"${current##*,}"}" -W ` +
	`"$(_lambdatune_words "$command" "$previous" "$current")" -- "${current##*,}"))
}
complete -o default -F _lambdatune lambdatune
`

const zshCompletion = `#compdef lambdatune
WORDS
_lambdatune() {
  local command=$words[2]
  (( CURRENT == 2 )) && command=
  compset -P '*,'
  compadd -- $(_lambdatune_words "$command" "$words[CURRENT-1]" "$words[CURRENT]") || _files
}
if [[ $funcstack[1] == _lambdatune ]]; then _lambdatune "$@"; else compdef _lambdatune lambdatune; fi
`

// suggestions are for the flags whose values are not a closed choice.
var suggestions = map[string]string{
	"domain":    words.Join(domains.All(), " ") + " all",
	"heuristic": usualHeuristics(),
	"algorithm": "wbae xbae wa wbia wbs wmm",
	"lambda":    "tuned published builtin 1/W^2 1/W W",
	"instances": "tuning test", "test-instances": "test", "table": "published builtin",
}

func usualHeuristics() string {
	all := []string{grid.FourMoves.Heuristic(), "geo"} // no domain lists these, as they suit only some sets
	for _, name := range domains.All() {
		all = append(all, name.Heuristics("")...)
	}
	return strings.Join(slices.Compact(slices.Sorted(slices.Values(all))), " ")
}

// wordsFunction is a function for both shells that prints what may follow a command and a word.
func wordsFunction() string {
	var values, flagLists strings.Builder
	var names []string
	for _, cmd := range commands() {
		flags := newFlagSet()
		cmd.define(flags)
		all := []string{"--help"}
		flags.VisitAll(func(flag *pflag.Flag) {
			all = append(all, "--"+flag.Name)
			words := suggestions[flag.Name]
			if kind := flag.Value.Type(); strings.Contains(kind, "|") {
				words = strings.ReplaceAll(kind, "|", " ")
			}
			if words != "" {
				fmt.Fprintf(&values, "    '%s --%s '*) echo '%s' ;;\n", cmd.name, flag.Name, words)
			}
		})
		names = append(names, cmd.name)
		fmt.Fprintf(&flagLists, "    '%s '*' -'*) echo '%s' ;;\n", cmd.name, strings.Join(all, " "))
	}
	return fmt.Sprintf("_lambdatune_words() {\n  case \"$1 $2 $3\" in\n"+
		"    ' '*|'help '*) echo '%s help --version' ;;\n"+
		"    'completion '*) echo 'bash zsh' ;;\n%s%s  esac\n}\n",
		strings.Join(names, " "), &values, &flagLists)
}
