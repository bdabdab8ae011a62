package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/studies/table"
)

// Built in a module of its own, the example can use exported names only, and gets
// none of this module's GODEBUG settings.
func TestTheExampleTunesRepeatablyFromAnotherModule(t *testing.T) {
	root, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	module := t.TempDir()
	for _, path := range []string{"main.go", root + "/go.mod", root + "/go.sum"} {
		content, err := os.ReadFile(path)
		if err == nil {
			err = os.WriteFile(filepath.Join(module, filepath.Base(path)), content, 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	run := func(folder, program string, args ...string) string {
		var stderr strings.Builder
		command := exec.CommandContext(t.Context(), program, args...)
		command.Dir, command.Stderr = folder, &stderr
		output, err := command.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", command, err, &stderr)
		}
		return string(output)
	}
	const library = "github.com/lambdatune/lambdatune"
	run(module, "go", "mod", "edit", "-module=example.com/knight", "-require="+library+"@v0.0.0", "-replace="+library+"="+root)
	run(module, "go", "build", "-o", "knight", ".")
	first, second := run(t.TempDir(), module+"/knight"), run(t.TempDir(), module+"/knight")
	exported, err := table.Parse("output", []byte(first))
	if err != nil || len(exported) != 1 || exported[0].Domain != "knight" || exported[0].Origin.Trials != 50 || first != second {
		t.Errorf("two runs print\n%s\nand\n%s\nerror %v", first, second, err)
	}
}
