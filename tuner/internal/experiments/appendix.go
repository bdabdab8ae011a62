package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner/internal/machine"
	"github.com/lambdatune/lambdatune/tuner/internal/paper"
)

const (
	appendixMemory = " --memory 20GiB "
	pairCells      = " --per-direction --domain hanoi,pancake -w 1.1,1.2,1.5,1.7,2 "
)

// appendix tunes and tests the cells of Appendix F, and writes the table, the
// comparison and the report. Every step resumes.
func (l *lab) appendix(ctx context.Context) ([]sheet.Sheet, error) {
	used, err := l.follow(ctx, "tune"+appendixMemory+l.cells)
	if logErr := l.logTuning(used); err != nil || logErr != nil {
		return nil, cmp.Or(err, logErr)
	}
	for _, step := range []string{
		"export -o OUT/appendix-f.json",
		"test --lambda tuned,published" + appendixMemory + l.cells,
		"tune" + appendixMemory + pairCells,
		"test --lambda tuned" + appendixMemory + pairCells,
		"export --per-direction -o OUT/appendix-f-per-direction.json",
	} {
		if _, err := l.follow(ctx, step); err != nil {
			return nil, err
		}
	}
	if err := l.testFixedPolicies(ctx); err != nil {
		return nil, err
	}
	if _, err := l.follow(ctx, "report -o OUT/appendix-f.html"); err != nil {
		return nil, err
	}
	return l.comparison(ctx)
}

// usage is what runs of the program took.
type usage struct {
	wall, cpu time.Duration
	peak      machine.Bytes
}

// follow runs the program on the paper's database, showing its progress. OUT in a word is the output folder.
func (l *lab) follow(ctx context.Context, words string) (usage, error) {
	progressf("lambdatune %s", words)
	args := strings.Fields(words)
	for i := range args {
		args[i] = strings.Replace(args[i], "OUT", l.out, 1)
	}
	command := exec.CommandContext(ctx, l.program, append(args, "--db", l.paperDB())...)
	command.Stderr, command.Cancel = os.Stderr, func() error { return command.Process.Signal(syscall.SIGTERM) }
	began := time.Now()
	err := command.Run()
	if command.ProcessState == nil {
		return usage{}, err
	}
	return usage{time.Since(began), command.ProcessState.UserTime() + command.ProcessState.SystemTime(), peakOf(command.ProcessState)}, err
}

func (l *lab) tuningLog() string { return filepath.Join(l.out, "appendix-f.times") }

// logTuning keeps what each run of the tuning took, so that a resumed one adds up.
func (l *lab) logTuning(u usage) error {
	earlier, _ := os.ReadFile(l.tuningLog()) // there is none at first
	return os.WriteFile(l.tuningLog(), fmt.Appendf(earlier, "%d %d %d\n", u.wall, u.cpu, u.peak), 0o666)
}

func (l *lab) tuningUsage() (total usage) {
	log, _ := os.ReadFile(l.tuningLog())
	for line := range strings.Lines(string(log)) {
		var wall, cpu, peak int64
		if _, err := fmt.Sscan(line, &wall, &cpu, &peak); err == nil {
			total = usage{total.wall + time.Duration(wall), total.cpu + time.Duration(cpu), max(total.peak, machine.Bytes(peak))}
		}
	}
	return total
}

func (l *lab) stored(ctx context.Context) ([]studies.Study, []studies.Score, error) {
	db, err := studies.Open(ctx, l.paperDB(), studies.ReadOnly)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = db.Close() }() // nothing was written
	all, err := db.Studies(ctx)
	if err != nil {
		return nil, nil, err
	}
	scores, err := db.Scores(ctx)
	return all, slices.DeleteFunc(scores, func(s studies.Score) bool { return s.TestSet != "test" || s.Bound != solver.GCD }), err
}

// testFixedPolicies adds the five fixed policies to each cell whose λ* is tested, cheap cells first.
func (l *lab) testFixedPolicies(ctx context.Context) error {
	_, scores, err := l.stored(ctx)
	scores = slices.DeleteFunc(scores, func(s studies.Score) bool { return s.Policy != studies.Tuned || s.PerDirection })
	slices.SortFunc(scores, func(a, b studies.Score) int { return cmp.Compare(a.MeanExpansions, b.MeanExpansions) })
	for i := 0; err == nil && i < len(scores); i++ {
		s := scores[i]
		test := fmt.Sprintf("test --domain %s --heuristic %s -w %s%s", s.Domain, s.Heuristic, s.W, appendixMemory)
		if !hopelessAtZero(s.Cell) {
			_, err = l.follow(ctx, test+"--lambda tuned,0,1/W^2,1/W,1,W")
		} else if _, err = l.follow(ctx, test+"--lambda tuned,1/W^2,1/W,1,W"); err == nil {
			_, err = l.follow(ctx, fmt.Sprintf("%s--lambda 0 --max-expansions %.0f", test, 3*s.MeanExpansions))
		}
	}
	return err
}

// hopelessAtZero reports whether the paper's WBiA*, which orders as λ = 0 does, took
// over ten million expansions or did not finish. Some such searches outgrow 20 GiB.
func hopelessAtZero(cell table.Cell) bool {
	return !slices.ContainsFunc(paper.Results(), func(r paper.Result) bool { return r.Cell == cell && r.Algorithm == solver.WBiA && r.Mean() < 1e7 })
}
