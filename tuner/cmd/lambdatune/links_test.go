package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^```.*?^```")
	// A link is inline, a definition of its own line, or an attribute in HTML.
	linkTarget  = regexp.MustCompile(`(?m)(?:\]\(|^\[[^\]]+\]: +|\b(?:href|src|srcset)=")([^)"\s]+)`)
	headingLine = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// prose returns a page without its blocks of code.
func prose(files fs.FS, page string) (string, error) {
	text, err := fs.ReadFile(files, page)
	return fencedBlock.ReplaceAllString(string(text), ""), err
}

// anchors returns those that GitHub gives the headings of a page.
func anchors(text string) []string {
	var all []string
	seen := map[string]int{}
	for _, heading := range headingLine.FindAllStringSubmatch(text, -1) {
		anchor := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-")
		if seen[anchor]++; seen[anchor] > 1 {
			anchor = fmt.Sprint(anchor, "-", seen[anchor]-1)
		}
		all = append(all, anchor)
	}
	return all
}

// checkLinks follows every relative link of the README and the docs in a folder, which none may leave.
func checkLinks(t *testing.T, folder string) {
	t.Helper()
	files, followed := os.DirFS(folder), 0
	pages, _ := fs.Glob(files, "docs/*/*.md")
	for _, page := range append(pages, "README.md") {
		text, err := prose(files, page)
		if err != nil {
			t.Fatal(err)
		}
		for _, link := range linkTarget.FindAllStringSubmatch(text, -1) {
			if strings.Contains(link[1], "://") {
				continue
			}
			followed++
			file, anchor, _ := strings.Cut(link[1], "#")
			target := page
			if file != "" {
				target = path.Join(path.Dir(page), file)
			}
			if _, err := fs.Stat(files, target); err != nil {
				t.Errorf("%s links to %s: %v", page, link[1], err)
			} else if text, _ := prose(files, target); anchor != "" && !slices.Contains(anchors(text), anchor) {
				t.Errorf("%s links to %s, but the anchors there are %v", page, link[1], anchors(text))
			}
		}
	}
	if followed < len(pages) {
		t.Errorf("%d pages have only %d links", len(pages), followed)
	}
}

func TestTheDocsLinksLeadSomewhere(t *testing.T) { checkLinks(t, checkout) }
