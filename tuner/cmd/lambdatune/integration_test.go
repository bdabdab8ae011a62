//go:build integration

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestIntegrationOtherPrograms(t *testing.T) { runScripts(t, "testdata/integration") }

// shell runs a script in the workplace, with the checkout's path in $CHECKOUT.
func (w workplace) shell(script string) string {
	w.Helper()
	checkout, _ := filepath.Abs(checkout)
	command := exec.CommandContext(w.Context(), "bash", "-euo", "pipefail", "-c", script)
	command.Dir, command.Env = w.folder, append(os.Environ(), "CHECKOUT="+checkout)
	output, err := command.CombinedOutput()
	if err != nil {
		w.Fatalf("%v\n%s", err, output)
	}
	return string(output)
}

func TestIntegrationEveryWayToInstallRunsTheMainJob(t *testing.T) {
	for way, script := range map[string]string{
		"make install": `make -C "$CHECKOUT" install PREFIX="$PWD/local"; program=local/bin/lambdatune`,
		"make dist":    `make -C "$CHECKOUT" dist DIST="$PWD"; sha256sum -c *.sha256; tar -xzf *.tar.gz; program=$(echo */lambdatune)`,
		"go install": `mkdir origin; (cd "$CHECKOUT"; tar -c go.* solver domains instances studies tuner) | tar -x -C origin
			export GIT_ALLOW_PROTOCOL=file GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$PWD/origin.insteadOf" GIT_CONFIG_VALUE_0=https://github.com/lambdatune/lambdatune
			git -C origin init -q; git -C origin add .; git -C origin -c user.name=test -c user.email=test@example.com commit -qm test
			GOPRIVATE=github.com/lambdatune GOBIN=$PWD go install github.com/lambdatune/lambdatune/tuner/cmd/lambdatune@$(git -C origin rev-parse HEAD)
			program=lambdatune`,
	} {
		output := newWorkplace(t).shell(script + `
			./$program tune --domain pancake --heuristic gap -w 2; ./$program export -o table.csv; ./$program test --table table.csv`)
		if !strings.Contains(output, "wbae λ=tuned") {
			t.Errorf("%s:\n%s", way, output)
		}
	}
}

func TestIntegrationTheArchiveHoldsAllThatItsPagesLinkTo(t *testing.T) {
	w := newWorkplace(t)
	w.shell(`make -C "$CHECKOUT" dist DIST="$PWD/dist"; mkdir unpacked; tar -xzf dist/*.tar.gz -C unpacked --strip-components 1`)
	checkLinks(t, filepath.Join(w.folder, "unpacked"))
}

func TestIntegrationABuildWithoutCgoSaysWhatItLacks(t *testing.T) {
	output := newWorkplace(t).shell(`export CGO_ENABLED=0; go build -C "$CHECKOUT" -o "$PWD" ./tuner/cmd/lambdatune
		./lambdatune get --table published --domain dao -w 2; ! ./lambdatune tune --domain pancake
		if go list -C "$CHECKOUT" -deps ./studies/table | grep sqlite; then exit 1; fi
		GOOS=darwin GOARCH=arm64 go build -C "$CHECKOUT" ./...`)
	if !strings.HasPrefix(output, "0.0018\n") || !strings.Contains(output, "built without cgo") {
		t.Error(output)
	}
}

// These pages' commands need g++ and Python.
func TestIntegrationTheExampleRunnersAreTunedAndTested(t *testing.T) { runDocs(t, "compilers") }

func TestIntegrationMakePaperWritesOnePDFAndResumes(t *testing.T) {
	w := newWorkplace(t)
	const makePaper = `export LAMBDATUNE_DATA=$PWD/no-data
		paper() { make -C "$CHECKOUT" paper OUT="$PWD/o u t" "$@"; pdftotext -layout 'o u t/paper/paper.pdf' -; }
		`
	has := func(output string, wanted ...string) {
		t.Helper()
		for _, want := range wanted {
			if !strings.Contains(output, want) {
				t.Errorf("no %q in\n%s", want, output)
			}
		}
	}
	has(w.shell(makePaper+`paper CELLS='--domain dao -w 10'`),
		"dao octile is not run", "The benchmark data was missing", "plain bound. Not run.", "pdb-6+6")
	w.shell(makePaper + `paper CELLS='--domain pancake --heuristic gap -w 10'`)
	has(w.shell(makePaper+`paper CELLS='--domain pancake --heuristic gap-1 -w 10' BOUNDS='--heuristic gap -w 1.2,5'
		grep -o 'plots/bounds' 'o u t/paper/body.tex' | wc -l | sed 's/^/panels: /'
		if grep Overfull 'o u t/paper/paper.log'; then exit 1; fi`),
		"Pancake-18, GAP ", "Pancake-18, GAP-1", "Not run: gap-2.", "on the mazes. Not run.", "XBAE*, built-in",
		"panels: 4", "PDB (6+6)")
}
