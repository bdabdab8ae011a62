package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/instances/benchmarks"
)

const checkout = "../../.."

// shellBlock matches commands, and the block marked "text" that shows their output if one follows at once.
var shellBlock = regexp.MustCompile("(?ms)^```sh ?(\\w*)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?")

const endOfBlock = "--- end of a block ---"

// runDocs runs, page by page, the blocks marked "sh" and a need: "", "data", "compilers" or "slurm".
func runDocs(t *testing.T, need string) {
	t.Helper()
	pages, _ := filepath.Glob(checkout + "/docs/*/*.md")
	ran := 0
	for _, page := range append(pages, checkout+"/README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		var script string
		var shown []string
		for _, block := range shellBlock.FindAllStringSubmatch(string(text), -1) {
			if block[1] == need {
				script, shown = script+block[2]+"echo '"+endOfBlock+"'\n", append(shown, block[3])
			}
		}
		if script != "" {
			ran++
			t.Run(filepath.Base(page), func(t *testing.T) {
				printed := strings.Split(runExample(t, script, need == "data"), endOfBlock)
				for i := range min(len(shown), len(printed)) {
					checkShown(t, shown[i], printed[i])
				}
			})
		}
	}
	if ran == 0 {
		t.Errorf("no page has a block marked %q", need)
	}
}

// checkShown holds that the lines which a page shows were printed, in that order. "…" stands for any text,
// such as a time or a folder, and the width of blanks does not count.
func checkShown(t *testing.T, shown, printed string) {
	t.Helper()
	plain := func(line string) string { return strings.Join(strings.Fields(line), " ") }
	rest := strings.Split(printed, "\n")
	for line := range strings.Lines(shown) {
		if line = plain(line); line == "" || line == "…" {
			continue
		}
		pattern := regexp.MustCompile("^" + strings.ReplaceAll(regexp.QuoteMeta(line), "…", ".*") + "$")
		at := slices.IndexFunc(rest, func(line string) bool { return pattern.MatchString(plain(line)) })
		if at < 0 {
			t.Errorf("the page shows %q, but the commands print\n%s", line, printed)
			return
		}
		rest = rest[at+1:]
	}
}

// runExample only plans the targets of make, which take from seconds to hours; .ci/run runs `make run`.
func runExample(t *testing.T, script string, withData bool) string {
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
	output, err := command.CombinedOutput()
	if err != nil {
		t.Errorf("%v\n%s", err, output)
	}
	return string(output)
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
