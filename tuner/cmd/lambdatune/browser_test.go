//go:build integration

package main

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// pageFacts is what a reader would find on the page.
type pageFacts struct {
	Plots, Requests, Injected int
	// Overflows is about the page, and Scrollers counts the boxes in it that scroll sideways, with all details open.
	Overflows bool
	Scrollers int
	// Cells are the figures of the overview, and Astray counts those that lead to no study, or to another.
	Cells         []string
	Astray        int
	FirstMapEnds  float64
	Text, Command string
}

const gatherFacts = `(() => {
	const all = selector => [...document.querySelectorAll(selector)];
	all("details").forEach(details => details.open = true);
	const facts = {
		Plots: all("svg").filter(svg => svg.getBoundingClientRect().height > 150 && svg.querySelector("text")).length,
		Requests: performance.getEntriesByType("resource").length + all("[src], link:not([href^='data:'])").length,
		Injected: all("script, b").length,
		Overflows: document.documentElement.scrollWidth > document.documentElement.clientWidth,
		Scrollers: all(".scroll, pre").filter(box => box.scrollWidth > box.clientWidth).length,
		Cells: all(".map a").map(a => a.textContent),
		Astray: all(".map a").filter(a => !document.querySelector(a.hash)?.textContent.includes(a.title.split(": ")[0])).length,
		FirstMapEnds: document.querySelector(".map").getBoundingClientRect().bottom,
		Text: document.body.innerText,
		Command: document.querySelector("figure pre").textContent,
	};
	all("details").forEach(details => details.open = false);
	return facts;
})()`

const screenHeight = 800

// tab is a page in Chromium.
type tab struct {
	workplace
	ctx context.Context
}

// browse opens a file of the workplace at a width.
func (w workplace) browse(file string, width int64) tab {
	w.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	browser, closeBrowser := chromedp.NewExecAllocator(context.WithoutCancel(w.Context()), options...)
	w.Cleanup(closeBrowser)
	ctx, closeTab := chromedp.NewContext(browser)
	w.Cleanup(closeTab)
	page := tab{w, ctx}
	page.do(chromedp.EmulateViewport(width, screenHeight), chromedp.Navigate("file://"+filepath.Join(w.folder, file)))
	return page
}

func (page tab) do(actions ...chromedp.Action[chromedp.Void]) {
	page.Helper()
	if err := chromedp.Do(page.ctx, actions...); err != nil {
		page.Fatal(err)
	}
}

func evaluate[T any](page tab, script string) T {
	page.Helper()
	value, err := chromedp.Run(page.ctx, chromedp.Evaluate[T](script))
	if err != nil {
		page.Fatal(err)
	}
	return value
}

// photograph keeps a picture of the screen, if $SCREENSHOTS names a folder.
func (page tab) photograph(name string) {
	page.Helper()
	if folder := os.Getenv("SCREENSHOTS"); folder != "" {
		picture, err := chromedp.Run(page.ctx, chromedp.CaptureScreenshot())
		if err != nil || os.WriteFile(filepath.Join(folder, name+".png"), picture, 0o666) != nil {
			page.Errorf("%s: no screenshot: %v", name, err)
		}
	}
}

// view writes the report, opens it at a width, and checks what holds for every report.
func (w workplace) view(name string, width int64) (tab, pageFacts) {
	w.Helper()
	began := time.Now()
	w.run("report -o report.html")
	written := time.Since(began)
	page := w.browse("report.html", width)
	w.Logf("%s: written in %s, and opened in %.0f ms", name, written, evaluate[float64](page, `performance.getEntriesByType("navigation")[0].loadEventStart`))
	page.photograph(name)
	facts := evaluate[pageFacts](page, gatherFacts)
	if facts.Requests > 0 || facts.Injected > 0 || facts.Astray > 0 || facts.Overflows || width >= 1280 && facts.Scrollers > 0 {
		w.Errorf("%s: %d requests, %d injected elements, %d links astray, overflow %t, %d boxes that scroll",
			name, facts.Requests, facts.Injected, facts.Astray, facts.Overflows, facts.Scrollers)
	}
	return page, facts
}

func TestIntegrationReportInChromium(t *testing.T) {
	w := newWorkplace(t)
	w.run("tune --domain hanoi --heuristic pdb-6+2 -w 1.5 --seed 3 --lambda-max 1.2")
	w.run("test")
	_, facts := w.view("one", 1280)
	if facts.Plots != 2 || len(facts.Cells) != 1 || !strings.Contains(facts.Text, "95% interval") {
		t.Errorf("one study: %d plots, and the text\n%s", facts.Plots, facts.Text)
	}
	again := newWorkplace(t)
	if again.shell(facts.Command); again.results() != w.results() {
		t.Errorf("the command %s gives other results", facts.Command)
	}

	const label = `=<b>&_%"'</svg><script>alert(1)</script>`
	w.script("solver", `echo "$1" >>"ids$6"; [ "$(sort -u "ids$6" | wc -l)" -lt 4 ] && echo 0`)
	w.script("<b>.txt", "one")
	broken := w.command("tune --runner ./solver -w 1.5,2 --jobs 1 --instances <b>.txt --protocol paper")
	if broken.Args = append(broken.Args, "--domain", label); broken.Run() == nil {
		t.Fatal("the runner was to fail in the fourth trial")
	}
	if _, facts = w.view("half-finished", 420); !strings.Contains(facts.Text, label) || !strings.Contains(facts.Text, "3 of 50 trials") || !strings.Contains(facts.Text, "no result yet") {
		t.Errorf("a half-finished database:\n%s", facts.Text)
	}

	w = newWorkplace(t)
	w.run("tune --domain pancake --heuristic gap --size 8 --instances random:10 --trials 8 --per-direction -w 1,1.1,1.2,1.3,1.4,1.5,1.6,1.7,1.8,1.9,2,3,5,10")
	if _, facts = w.view("untested", 1280); len(facts.Cells) != 2*14 || slices.ContainsFunc(facts.Cells, func(text string) bool { return text[0] != '(' }) {
		t.Errorf("untested studies have the cells %q", facts.Cells)
	}
}

func TestIntegrationReportOfAllCellsInChromium(t *testing.T) {
	w := newWorkplace(t)
	w.inventAppendix()
	page, facts := w.view("all-cells", 1280)
	// Each row's test of XBAE* has two figures, and so do the six tests per direction.
	const plots = 11 + 99 + 2*30 + 6*99 + 2*(11+6)
	if len(facts.Cells) != 228 || facts.Plots != plots || facts.FirstMapEnds > screenHeight {
		t.Errorf("%d cells and %d plots; the first map ends at %.0f", len(facts.Cells), facts.Plots, facts.FirstMapEnds)
	}
	for _, text := range facts.Cells {
		if ratio, err := strconv.ParseFloat(strings.Trim(text, "≈†"), 64); err != nil || ratio > 1.25 {
			t.Errorf("a cell has %s, which is not over a rival that finished", text)
		}
	}
	// Times depend on the machine, but they follow these.
	file, err := os.Stat(filepath.Join(w.folder, "report.html"))
	if elements := evaluate[int](page, `document.querySelectorAll("*").length`); err != nil || file.Size() > 10<<20 || elements > 80_000 {
		t.Errorf("the page has %d elements; its file is %v, error %v", elements, file, err)
	}

	page.do(chromedp.Click(`.map a[title^="mazes octile W=2 xbae"]`))
	const inView = `(({top, bottom}) => top >= 0 && bottom <= innerHeight)(document.querySelector(":target").getBoundingClientRect())`
	if page.photograph("study"); !evaluate[bool](page, inView) || evaluate[string](page, `document.querySelector(":target h4").textContent`) != "mazes octile W=2 xbae" {
		t.Error("a click on a cell does not show its study")
	}
}

func TestIntegrationTheOverviewsPictureHoldsItsText(t *testing.T) {
	w := newWorkplace(t)
	w.inventAppendix()
	w.run("report --domain heavy-stp --plots figures -o report.html")
	page := w.browse("figures/overview_xbae.svg", 830)
	const astray = `[...document.querySelectorAll("text")].filter(text => {
		const box = text.getBBox(), cell = text.previousElementSibling;
		const room = (text.hasAttribute("fill") ? cell : document.querySelector(".ground")).getBBox();
		return box.x < room.x || box.x + box.width > room.x + room.width || box.y < room.y || box.y + box.height > room.y + room.height;
	}).map(text => text.textContent)`
	if texts := evaluate[[]string](page, astray); len(texts) > 0 || evaluate[int](page, `document.querySelectorAll("text").length`) < 2*9 {
		t.Errorf("texts are missing, or these stand out: %q", texts)
	}
}
