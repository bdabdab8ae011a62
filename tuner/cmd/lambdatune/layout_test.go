package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/studies/table"
)

func readDocs(t *testing.T, pattern string) string {
	t.Helper()
	pages, _ := filepath.Glob(filepath.Join(checkout, "docs", "*", pattern))
	var all []byte
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, text...)
	}
	return string(all)
}

func TestTheFoldersMatchTheArchitecturePage(t *testing.T) {
	const module, leaf = "github.com/lambdatune/lambdatune/", "instances/plaintext"
	mayImport := map[string][]string{
		"solver": nil, "domains": {"solver"}, "instances": {"solver", "domains"}, "studies": {"solver"},
		"tuner": {"solver", "domains", "instances", "studies"},
	}
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-C", checkout, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	var folders []string
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		folder := strings.TrimPrefix(paths[0], module)
		folders = append(folders, folder)
		top, _, _ := strings.Cut(folder, "/")
		for _, path := range paths[1:] {
			imported, ours := strings.CutPrefix(path, module)
			if other, _, _ := strings.Cut(imported, "/"); ours && imported != leaf && other != top && !slices.Contains(mayImport[top], other) {
				t.Errorf("%s imports %s", folder, imported)
			} else if ours && folder == leaf {
				t.Errorf("%s must import nothing of ours, but imports %s", leaf, imported)
			}
		}
	}
	overview, _, _ := strings.Cut(readDocs(t, "architecture.md"), "Imports run")
	var described []string
	for _, match := range regexp.MustCompile("`([a-z/]+)`").FindAllStringSubmatch(overview, -1) {
		described = append(described, match[1])
	}
	if slices.Sort(described); !slices.Equal(described, slices.Sorted(slices.Values(folders))) {
		t.Errorf("the page describes %v; the folders are %v", described, folders)
	}
}

// Package table may not import the domains, so it has a list of its own.
func TestTablesKnowTheBuiltInDomains(t *testing.T) {
	for _, name := range domains.All() {
		if !(table.Row{Domain: string(name), Size: "12n-0123456789ab"}).HasBuiltInDomain() {
			t.Errorf("%s is taken for a user's label", name)
		}
	}
}
