package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/instances/benchmarks"
)

const checkout = "../../.."

var shellBlock = regexp.MustCompile("(?ms)^```sh ?(\\w*)\n(.*?)^```")

// runDocs runs, page by page, the blocks marked "sh" and a need: "", "data", "compilers" or "slurm".
func runDocs(t *testing.T, need string) {
	t.Helper()
	pages, _ := filepath.Glob(checkout + "/docs/*.md")
	ran := 0
	for _, page := range append(pages, checkout+"/README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		var script string
		for _, block := range shellBlock.FindAllStringSubmatch(string(text), -1) {
			if block[1] == need {
				script += block[2]
			}
		}
		if script != "" {
			ran++
			t.Run(filepath.Base(page), func(t *testing.T) { runExample(t, script, need == "data") })
		}
	}
	if ran == 0 {
		t.Errorf("no page has a block marked %q", need)
	}
}

// runExample only plans the targets of make, which take from seconds to hours; .ci/run runs `make run`.
func runExample(t *testing.T, script string, withData bool) {
	t.Helper()
	root, _ := filepath.Abs(checkout)
	folder := t.TempDir()
	command := exec.CommandContext(t.Context(), "bash", "-eu", "-c", `make() { command make -n -C "$CHECKOUT" "$@"; }`+"\n"+script)
	command.Dir, command.Env = folder, append(os.Environ(), "CHECKOUT="+root, "LAMBDATUNE_DATA="+filepath.Join(folder, "data"))
	// A complete folder stands in for the archive, and leaves `data` nothing to download.
	if data, _ := filepath.Abs(string(benchmarks.DefaultFolder())); withData {
		if len(benchmarks.Folder(data).Missing()) > 0 {
			t.Skip("needs the benchmark data: run `lambdatune data`")
		}
		command.Env = append(command.Env, "LAMBDATUNE_DATA="+data)
		if err := os.Symlink(data, filepath.Join(folder, "benchmarks.tar.gz")); err != nil {
			t.Fatal(err)
		}
	} else if regexp.MustCompile(`(?m)^lambdatune data`).MatchString(script) {
		t.Fatal("this example would use the network; mark its block \"sh data\"")
	}
	if output, err := command.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}

func TestTheDocsCommandsRun(t *testing.T) {
	runDocs(t, "")
	runDocs(t, "data")
}

func TestTheHelpExamplesRun(t *testing.T) {
	var examples []string
	for _, cmd := range commands() {
		if cmd.name == "data" {
			t.Run(cmd.name, func(t *testing.T) { runExample(t, cmd.example, true) })
		} else {
			examples = append(examples, cmd.example)
		}
	}
	runExample(t, strings.Join(examples, "\n"), false)
}
