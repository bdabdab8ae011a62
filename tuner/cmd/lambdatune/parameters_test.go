package main

import (
	"context"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/tuner"
)

// beamed is a solver that does best with a beam of 37.
type beamed struct{}

func (beamed) String() string { return "mine" }

func (beamed) Run(_ context.Context, call tuner.Call) (float64, error) {
	beam, err := strconv.ParseFloat(call.Own.Get("beam"), 64)
	return 100 + math.Abs(beam-37), err
}

func TestAParameterDeclaredOnceIsInEveryOutput(t *testing.T) {
	declared, err := kind.Declare("beam=30..39")
	if err != nil {
		t.Fatal(err)
	}
	set, err := (&instances.Loader{Size: "5"}).Load(domains.Hanoi, "random:4")
	if err != nil {
		t.Fatal(err)
	}
	for _, k := range kind.All() {
		w := newWorkplace(t)
		study := tuner.Study{
			Set: set, Heuristic: "own", W: 2 * solver.One, Trials: 60, Runner: beamed{}, Parameters: declared,
			Tunes: k.Algorithm(), PerDirection: k == kind.PerDirection,
		}
		err := withDB(t.Context(), filepath.Join(w.folder, "lambdatune.db"), studies.ReadWrite, func(db *studies.DB) error {
			_, err := tuner.Tune(t.Context(), db, []tuner.Study{study}, tuner.Options{})
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
		for _, table := range []string{"trials", "searches"} {
			if !w.query("SELECT parameters ->> 'beam' FROM " + table)["37"] {
				t.Errorf("%s: no row of %s has the best beam", k, table)
			}
		}
		flags := " " + strings.Join(k.Flags(), " ")
		commands := []string{"report", "status", "trials" + flags, "trials --format optuna" + flags}
		commands = append(commands, "get --format json --domain hanoi -w 2"+flags)
		for _, format := range []string{"text", "csv", "json", "markdown", "latex", "cpp"} {
			commands = append(commands, "export --format "+format+flags)
		}
		for _, command := range commands {
			if output := w.run(command); !strings.Contains(output, "beam") || !strings.Contains(output, "37") {
				t.Errorf("%s lacks the parameter:\n%.2000s", command, output)
			}
		}
		w.run("export -o table.csv" + flags)
		for _, source := range []string{"", " --table table.csv"} {
			if line := w.run("get --domain hanoi -w 2" + source + flags); !strings.HasSuffix(line, " --beam 37\n") {
				t.Errorf("%s: get%s prints %q", k, source, line)
			}
		}
	}
}
