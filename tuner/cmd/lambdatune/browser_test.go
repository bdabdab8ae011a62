//go:build integration

package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// pageFacts is what a reader would find on the page.
type pageFacts struct {
	Plots, Requests, Injected int
	Overflows                 bool
	Text, Command             string
}

const gatherFacts = `({
	Plots: [...document.querySelectorAll("svg")].filter(svg => svg.getBoundingClientRect().height > 150 && svg.querySelector("text")).length,
	Requests: performance.getEntriesByType("resource").length + document.querySelectorAll("[src], link:not([href^='data:'])").length,
	Injected: document.querySelectorAll("script, b").length,
	Overflows: document.documentElement.scrollWidth > innerWidth,
	Text: document.body.innerText,
	Command: document.querySelector("figure pre").textContent,
})`

// view opens the report at a width, and keeps a picture of it if $SCREENSHOTS names a folder.
func (w workplace) view(name string, width int64) pageFacts {
	w.Helper()
	w.run("report -o report.html")
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	browser, closeBrowser := chromedp.NewExecAllocator(context.WithoutCancel(w.Context()), options...)
	defer closeBrowser()
	tab, closeTab := chromedp.NewContext(browser)
	defer closeTab()
	if err := chromedp.Do(tab, chromedp.EmulateViewport(width, 2400), chromedp.Navigate("file://"+filepath.Join(w.folder, "report.html"))); err != nil {
		w.Fatal(err)
	}
	facts, err := chromedp.Run(tab, chromedp.Evaluate[pageFacts](gatherFacts))
	if err != nil || facts.Requests > 0 || facts.Injected > 0 || facts.Overflows {
		w.Errorf("%s: %d requests, %d injected elements, overflow %t, error %v", name, facts.Requests, facts.Injected, facts.Overflows, err)
	}
	if folder := os.Getenv("SCREENSHOTS"); folder != "" {
		picture, err := chromedp.Run(tab, chromedp.CaptureScreenshot())
		if err != nil || os.WriteFile(filepath.Join(folder, name+".png"), picture, 0o666) != nil {
			w.Errorf("%s: no screenshot: %v", name, err)
		}
	}
	return facts
}

func TestIntegrationReportInChromium(t *testing.T) {
	w := newWorkplace(t)
	w.run("tune --domain hanoi --heuristic pdb-6+2 -w 1.5 --seed 3 --lambda-max 1.2")
	w.run("test")
	facts := w.view("one", 1280)
	if facts.Plots != 2 || !strings.Contains(facts.Text, "95% interval") {
		t.Errorf("one study: %d plots, and the text\n%s", facts.Plots, facts.Text)
	}
	again := newWorkplace(t)
	if again.shell(facts.Command); again.results() != w.results() {
		t.Errorf("the command %s gives other results", facts.Command)
	}

	const label = `=<b>&_%"'</svg><script>alert(1)</script>`
	w.script("solver", `[ "$1" -lt 4 ] && echo 0`)
	w.script("<b>.txt", "one")
	broken := w.command("tune --runner ./solver -w 1.5,2 --jobs 1 --instances <b>.txt --protocol paper")
	if broken.Args = append(broken.Args, "--domain", label); broken.Run() == nil {
		t.Fatal("the runner was to fail in the fourth trial")
	}
	if facts = w.view("half-finished", 420); !strings.Contains(facts.Text, label) || !strings.Contains(facts.Text, "3 of 50 trials") || !strings.Contains(facts.Text, "no result yet") {
		t.Errorf("a half-finished database:\n%s", facts.Text)
	}

	w = newWorkplace(t)
	for size := 8; size < 19; size++ {
		w.run(fmt.Sprint("tune --domain pancake --heuristic gap --instances random:10 --trials 12 --size ", size))
	}
	if facts = w.view("ninety-nine", 1280); facts.Plots != 99+11 {
		t.Errorf("99 studies: %d plots", facts.Plots)
	}
}
