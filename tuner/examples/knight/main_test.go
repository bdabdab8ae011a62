package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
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
	if shown := guideBlocks(t, "text")[0]; first != shown || second != shown {
		t.Errorf("two runs print\n%s\nand\n%s\nbut the guide shows\n%s", first, second, shown)
	}
}

func TestTheGuideShowsThisCode(t *testing.T) {
	source, err := os.ReadFile("main.go")
	if err != nil {
		t.Fatal(err)
	}
	oneLine := func(code string) string { return strings.Join(strings.Fields(code), " ") }
	for _, block := range guideBlocks(t, "go") {
		for paragraph := range strings.SplitSeq(block, "\n\n") {
			if !strings.Contains(oneLine(string(source)), oneLine(paragraph)) {
				t.Errorf("the guide shows code that main.go lacks:\n%s", paragraph)
			}
		}
	}
}

// guideBlocks returns the guide's blocks of one language, of which there must be some.
func guideBlocks(t *testing.T, language string) []string {
	t.Helper()
	page, err := os.ReadFile("../../../docs/guides/own-domain.md")
	if err != nil {
		t.Fatal(err)
	}
	var blocks []string
	for _, match := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```").FindAllSubmatch(page, -1) {
		blocks = append(blocks, string(match[1]))
	}
	if len(blocks) == 0 {
		t.Fatalf("the guide has no block marked %q", language)
	}
	return blocks
}
