//go:build integration

package studies_test

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
)

var ownOfEverySort = []string{"decay=0.1..0.9", "rate=1e-9..1e-5:log", `tie=a"\??/,b`, "width=1..1000:log"}

func studiesOfEveryKind(t *testing.T) (all []studies.Study) {
	for i, k := range kind.All() {
		s := outsideStudy(t, k, kind.Seconds, 0.5, ownOfEverySort...)
		s.Heuristic = fmt.Sprint("h", i)
		all = append(all, s)
	}
	return all
}

// runIn writes the files into a folder, and returns what a command prints there.
func runIn(t *testing.T, files map[string]string, command ...string) string {
	program := exec.CommandContext(t.Context(), command[0], command[1:]...)
	program.Dir = t.TempDir()
	for name, content := range files {
		check(t, os.WriteFile(filepath.Join(program.Dir, name), []byte(content), 0o666))
	}
	var complaints strings.Builder
	program.Stderr = &complaints
	out, err := program.Output()
	if err != nil {
		t.Fatalf("%v\n%s%s", err, out, &complaints)
	}
	return string(out)
}

func TestIntegrationOptunaLoadsOwnParameters(t *testing.T) {
	const script = `
import optuna
try:
    from optuna.storages.journal import JournalFileBackend as File
except ImportError:
    from optuna.storages import JournalFileStorage as File
storage = optuna.storages.JournalStorage(File("journal.log"))
for summary in optuna.get_all_study_summaries(storage):
    trial = summary.best_trial
    print(summary.user_attrs["objective"], summary.user_attrs["sampler"], trial.user_attrs["spent"], end="")
    for name in "decay", "rate", "tie", "width":
        d = trial.distributions[name]
        print("", trial.params[name], type(d).__name__, getattr(d, "log", ""), getattr(d, "low", ""), end="")
    print()
`
	var journal strings.Builder
	check(t, studies.WriteOptunaJournal(&journal, studiesOfEveryKind(t)))
	const want = `seconds *my.Sampler 5 0.5 FloatDistribution False 0.1 1e-07 FloatDistribution True 1e-09 ` +
		`a"\??/ CategoricalDistribution   32 IntDistribution True 1` + "\n"
	python := cmp.Or(os.Getenv("PYTHON"), "python3")
	got := runIn(t, map[string]string{"journal.log": journal.String()}, python, "-c", script)
	if got != strings.Repeat(want, 3) {
		t.Errorf("Optuna reads\n%s", got)
	}
}

func TestIntegrationAHeaderWithOwnParametersCompiles(t *testing.T) {
	const program = `#include "tuned.h"
#include <cstdio>
template <class Entry> void show(const Entry *e) {
    std::printf("%s %g %g %d\n", parameter(*e, "tie")->text, parameter(*e, "width")->number,
                parameter(*e, "rate")->number, parameter(*e, "other") == nullptr);
}
int main() {
    show(lambdatune::find("mine", "h0", 2));
    show(lambdatune::find("mine", "h1", 2));
    show(lambdatune::xbae::find("mine", "h2", 2));
}
`
	var header strings.Builder
	check(t, studies.Table(studiesOfEveryKind(t)).WriteCPP(&header))
	got := runIn(t, map[string]string{"tuned.h": header.String(), "main.cpp": program},
		"sh", "-c", "g++ -std=c++11 -Wall -Wextra -pedantic -Werror main.cpp && ./a.out")
	if got != strings.Repeat(`a"\??/ 32 1e-07 1`+"\n", 3) {
		t.Errorf("the program prints\n%s", got)
	}
}
