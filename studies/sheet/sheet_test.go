package sheet_test

import (
	"math"
	"os/exec"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

func TestTextStaysTextInEveryFormat(t *testing.T) {
	s := sheet.Sheet{Columns: []string{"a_b", "n"}}
	s.Add(sheet.String(`=<&_%"|\`), sheet.Number(-1.5))
	s.Add(sheet.String("x\ny"), sheet.Number(math.NaN()))
	for format, want := range map[sheet.Format]string{
		sheet.Text:     "a_b          n\n=<&_%\"|\\  -1.5\nx y\n",
		sheet.CSV:      "a_b,n\n\"'=<&_%\"\"|\\\",-1.5\n\"x\ny\",\n",
		sheet.JSON:     `{"a_b": "=\u003c\u0026_%\"|\\", "n": -1.5},` + "\n" + `  {"a_b": "x\ny", "n": null}`,
		sheet.Markdown: `| =&lt;&amp;\_%"\|\\ | -1.5 |`,
		sheet.LaTeX:    `=\textless{}\&\_\%\texttt{\char34}\textbar{}\textbackslash{} & -1.5 \\`,
	} {
		var got strings.Builder
		if err := sheet.Write(&got, format, s); err != nil || !strings.Contains(got.String(), want) {
			t.Errorf("%s gives\n%s\nwant\n%s\n(error %v)", format, &got, want, err)
		}
	}
}

func TestNumbersKeepTheirZerosBeforeThePoint(t *testing.T) {
	for x, want := range map[float64]string{0: "0", 100: "100", 1.25: "1.25", 1e9: "1000000000"} {
		if got := sheet.Number(x).String(); got != want {
			t.Errorf("%v gives %s", x, got)
		}
	}
}

func TestAShellSplitsALineIntoTheSameWords(t *testing.T) {
	words := []string{"a b", "it's", "", "$(x)", "=y", "~", "*", "a\nb", `\"`, "1/W^2"}
	output, err := exec.CommandContext(t.Context(), "sh", "-c", `printf '%s|' `+sheet.ShellLine(words...)).Output()
	if want := strings.Join(words, "|") + "|"; err != nil || string(output) != want {
		t.Errorf("got %q, want %q; error %v", output, want, err)
	}
}

func TestFileNamesStayInTheirFolder(t *testing.T) {
	if got := sheet.FileName("../My <maze>/pdb-10+2 W=1.5"); got != "my-maze-pdb-10+2-w-1.5" {
		t.Error(got)
	}
}
