package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"
	"golang.org/x/sys/unix"
)

var steering = regexp.MustCompile(`\x1b\[[\d;]*[A-Za-z]|\r`)

// onTerminal returns all that a command writes to a pseudo-terminal, with every frame of its bars.
func (w workplace) onTerminal(columns int, words string) string {
	w.Helper()
	display, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		w.Skip("needs a pseudo-terminal: ", err)
	}
	defer display.Close()
	fd := int(display.Fd())
	number, err := unix.IoctlGetInt(fd, unix.TIOCGPTN)
	if err = cmp.Or(err, unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0), unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, &unix.Winsize{Row: 50, Col: uint16(columns)})); err != nil {
		w.Fatal(err)
	}
	line, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		w.Fatal(err)
	}
	command := w.command(words)
	command.Stdout, command.Stderr, command.Env = line, line, append(os.Environ(), "TERM=xterm")
	if err := cmp.Or(command.Start(), line.Close()); err != nil {
		w.Fatal(err)
	}
	shown, _ := io.ReadAll(display) // it ends with an error, once the other side is closed
	_ = command.Wait()              // errors must fit too
	return steering.ReplaceAllString(string(shown), "")
}

// fits fails unless a command's output keeps to the width and, but for its line ends, matches want.
func (w workplace) fits(columns int, words, want string) {
	w.Helper()
	shown := w.onTerminal(columns, words)
	for line := range strings.SplitSeq(shown, "\n") {
		// The temporary folder's name can be of any length, and is never broken.
		if runewidth.StringWidth(line) > cmp.Or(columns, 80) && !strings.Contains(line, w.folder) {
			w.Errorf("%s is wider than %d columns:\n%s", words, columns, line)
		}
	}
	if !regexp.MustCompile(want).MatchString(strings.Join(strings.Fields(shown), " ")) {
		w.Errorf("%s at %d columns lacks %q:\n%s", words, columns, want, shown)
	}
}

func TestHelpFitsATerminalAndKeepsItsWords(t *testing.T) {
	w := newWorkplace(t)
	topics := []string{""}
	for _, cmd := range commands() {
		topics = append(topics, cmd.name)
	}
	for _, topic := range topics {
		words := regexp.QuoteMeta(strings.Join(strings.Fields(w.run("help "+topic)), " "))
		for _, columns := range []int{0, 80, 132} { // 0 is a terminal that does not know
			w.fits(columns, "help "+topic, "^"+strings.ReplaceAll(words, " ", `(?: \\)? `)+"$")
		}
	}
}

func TestEveryCommandFitsATerminal(t *testing.T) {
	const (
		hanoi  = " --domain hanoi --heuristic pdb-5+2"
		quick  = " --instances random:10 --trials 4"
		roads  = "the-roads-of-a-region-with-a-long-name-by-travel-time"
		graph  = " --graph " + roads + ".gr --coordinates " + roads + ".co"
		own    = " --domain a-planner-with-a-rather-long-name --heuristic landmark-cut-with-preferred-operators"
		runner = " --runner ./solver" + own
	)
	w := newWorkplace(t)
	w.script("solver", "echo 0.25")
	var list string
	for i := range 4 {
		list += fmt.Sprint(strings.Repeat("far/away/", 20), i, "\n")
	}
	if err := os.WriteFile(filepath.Join(w.folder, "list.txt"), []byte(list), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, columns := range []int{80, 132} {
		for _, step := range [][2]string{
			{"roads --nodes 200 -o " + roads, "To use it: --domain graph"},
			{"tune" + hanoi + quick, `λ\*: hanoi 7 pdb-5\+2 W=1 .* Studies: 9`},
			{"tune -w 1.2,1.5,2,3,5,10 --per-direction" + hanoi + quick, "forward/backward"},
			{"tune --algorithm xbae" + hanoi + quick, "Tuned values of XBAE.* omega"},
			{"tune -w 2 --label settled-on-fresh-instances --confirm-budget 1" + hanoi + quick, "What is known"},
			{"tune -w 1.5,2" + graph + quick, `λ\*: graph 200n`},
			{"tune -w 2 --trials 4 --instances list.txt --split 0.5" + runner, `λ\*: a-planner`},
			{"status", `per direction .* xbae .* --wide shows all\.$`},
			{"trials", `Trials: hanoi 7 pdb-5\+2 W=10 number lambda state`},
			{"trials --algorithm xbae -w 2", "number lambda gamma omega share turn state value"},
			{"export", "a-planner"},
			{"export --table builtin --per-direction", "pdb-6\\+6"},
			{"get --algorithm xbae -w 10" + hanoi, "^--lambda .* --turn \\w+$"},
			{"get -w 4" + hanoi, "add --interpolate"},
			{"test --algorithm xbae,wbae,wa" + hanoi, `--wide shows all\. Verdict: XBAE\* took .* 9 cells.*\.$`},
			{"test -w 2 --per-direction" + hanoi, `95% interval cost/optimum seconds .* Verdict: λ\* `},
			{"test --max-expansions 20" + hanoi, `unsolved.* Verdict: λ\* left searches unsolved`},
			{"test --algorithm wa" + hanoi, "mean seconds .* No verdict: wa ran alone"},
			{"test" + graph, `Verdict: λ\* took`},
			{"test" + runner, `Verdict: λ\* is level`},
			{"solve --domain pancake --size 60 --heuristic gap -w 2,3 --algorithm wbae,xbae,wa --instances random:2 --path", `….* --wide shows all\.$`},
			{"solve -w 2 --instances list.txt" + runner, `…\S+/3 0.250`},
			{"instances --domain pancake --size 60 --instances random:2", "folded. --wide"},
			{"slurm --label on-a-cluster --dir " + roads + hanoi, "Unfinished studies: 9 .* add --submit"},
			{"merge --db all.db lambdatune.db", "Studies in all.db"},
			{"data --data empty --from " + roads + ".gr", "lambdatune data: "},
			{"remove --yes" + own, "4 trials Studies removed.*compact"},
			{"compact", "Freed .* Instances dropped"},
		} {
			w.fits(columns, step[0], step[1])
		}
	}
	for _, words := range []string{"status", "trials", "export", "instances --domain pancake --size 60 --instances random:2"} {
		for _, whole := range []string{" --wide", " --format csv"} {
			if shown, piped := w.onTerminal(80, words+whole), w.run(words+whole); shown != piped {
				t.Errorf("%s shows\n%s\nbut a pipe gets\n%s", words+whole, shown, piped)
			}
		}
	}
}

func TestABarKeepsItsCountBesideALongName(t *testing.T) {
	w := newWorkplace(t)
	w.script("solver", "sleep 0.1; echo 1")
	w.fits(80, viaRunner+" --trials 5 --label "+strings.Repeat("long-", 12)+"name",
		`pancake.*….*name\] \[[=>-]+\] \d/5 best so far: λ = `)
}
