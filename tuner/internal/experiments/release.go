package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/studies/sheet"
)

// chore is a command that both programs run.
type chore struct {
	name, words string
	// target is the gain that we aim at.
	target float64
	// instances returns the value of --instances.
	instances func(*lab) (string, error)
}

func generatedSet(count int) func(*lab) (string, error) {
	return func(*lab) (string, error) { return fmt.Sprint("random:", count), nil }
}

var chores = []chore{
	{"solve stp md-4", "solve --domain stp --heuristic md-4 -w 1.1 --lambda 0.9915", 1.6, generatedSet(3)},
	{"solve pancake gap-2", "solve --domain pancake --heuristic gap-2 -w 1.1 --lambda 1.0173", 1.6, generatedSet(30)},
	{"solve mazes", "solve --domain mazes -w 1 --lambda 1", 1.6, (*lab).drawMazeRows},
	{"solve hanoi pdb-10+2", "solve --domain hanoi --heuristic pdb-10+2 -w 1.5 --lambda 0", 1.5, generatedSet(200)},
	{"test pancake gap", "test --domain pancake --heuristic gap -w 2 --lambda 0,1/W^2,1/W,1 --optimum none", 2, generatedSet(10_000)},
}

// drawMazeRows writes one row of each map.
func (l *lab) drawMazeRows() (string, error) {
	random := rand.New(rand.NewPCG(1, 1))
	scenarios, err := scenariosOf("mazes", 1, func(rows [][]string) [][]string { return [][]string{rows[random.IntN(len(rows))]} })
	if err != nil {
		return "", err
	}
	return l.writeLines(instanceFile, routesOf(scenarios))
}

// besideRelease times whole processes of the program and of its release, which must search alike.
func (l *lab) besideRelease(ctx context.Context) ([]sheet.Sheet, error) {
	if l.release == "" {
		return nil, errors.New("name the released program with --release; `make bench BENCH=release` builds it")
	}
	table := l.timedSheet("Whole processes with one job, beside the release", "work", "searches", "expansions each", "seconds", "the release's", "faster by", "target",
		"peak MiB", "the release's peak", "peak over the release's", "ns per expansion", "the release's ns")
	for _, c := range chores {
		if !l.only.MatchString(c.name) {
			continue
		}
		l.progressf("release: %s", c.name)
		old, ours, err := l.timeChore(ctx, c)
		if err != nil {
			return filled(table), fmt.Errorf("%s: %w", c.name, err)
		}
		peaks, err := peakCells(ctx, ours, old)
		if err != nil {
			return filled(table), err
		}
		table.Add(sheet.String(c.name), sheet.Int(len(ours[0].costs)), ours.expansionsPerSearch().middle(0),
			ours.wall().spread(2), old.wall().spread(2), old.wall().over(ours.wall()).spread(2), sheet.Number(c.target),
			peaks[0], peaks[1], peaks[2], ours.nanosPerExpansion().spread(0), old.nanosPerExpansion().spread(0))
	}
	if len(table.Rows) == 0 {
		return nil, fmt.Errorf("--only %s matches no row; try a command or a domain, like test or hanoi", l.only)
	}
	return filled(table), nil
}

// peakCells gives two peaks and their ratio. On Linux a child's peak is at least its
// parent's, so one that is no higher than that of a program that does nothing is only a bound.
func peakCells(ctx context.Context, a, b heats) (cells [3]sheet.Value, err error) {
	idle, err := execute(ctx, "true")
	floor := heats{{peak: idle.peak}}.peakMiB().median()
	cells[2] = a.peakMiB().over(b.peakMiB()).middle(2)
	for i, peak := range []readings{a.peakMiB(), b.peakMiB()} {
		if cells[i] = peak.middle(0); peak.median() <= floor {
			cells[i], cells[2] = sheet.String("≤ "+cells[i].String()), sheet.Value{}
		}
	}
	return cells, err
}

func (l *lab) timeChore(ctx context.Context, c chore) (old, ours heats, err error) {
	set, err := c.instances(l)
	if err != nil {
		return nil, nil, err
	}
	var expected []footprint
	running := func(program string) entrant {
		return func() (t tally, err error) {
			var found []footprint
			err = l.inScratch(func(folder string) (err error) {
				t, found, err = runChore(ctx, program, filepath.Join(folder, "new.db"), append(strings.Fields(c.words), "--instances", set, "--jobs", "1", "--format", "csv"))
				return err
			})
			if err != nil {
				return t, err
			}
			if expected == nil {
				expected = found
			}
			if err := sameSearches(found, expected); err != nil {
				return t, fmt.Errorf("%s: %w", program, err)
			}
			return t, nil
		}
	}
	runs, err := byTurns(l.rounds, running(l.release), running(l.program))
	if err != nil {
		return nil, nil, err
	}
	return runs[0], runs[1], nil
}

// footprint is what no gain in speed may change about a search.
type footprint struct{ cost, expansions, generated float64 }

func (f footprint) String() string {
	return fmt.Sprintf("cost %v, %.0f expansions and %.0f generated", f.cost, f.expansions, f.generated)
}

// sameSearches also fails for an unsolved search, whose cost is NaN.
func sameSearches(found, expected []footprint) error {
	if len(found) != len(expected) || len(found) == 0 {
		return fmt.Errorf("it reports %d searches, and the release %d", len(found), len(expected))
	}
	for i := range found {
		if found[i] != expected[i] {
			return fmt.Errorf("search %d has %v, but in the release %v", i+1, found[i], expected[i])
		}
	}
	return nil
}

// runChore reads the searches from what solve prints, or from the new database that test fills.
func runChore(ctx context.Context, program, db string, args []string) (t tally, found []footprint, err error) {
	done, err := execute(ctx, program, slices.Concat(args, []string{"--db", db})...)
	if err != nil {
		return t, nil, err
	}
	t.charge(done.usage)
	add := func(f footprint, seconds float64) {
		t.add(f.cost, f.expansions, seconds)
		found = append(found, f)
	}
	if args[0] == "test" {
		err = readSearches(ctx, db, add)
		return t, found, err
	}
	records, err := readRecords(done.stdout)
	for _, r := range records {
		add(footprint{r.number("cost"), r.number("expansions"), r.number("generated")}, r.number("seconds"))
	}
	return t, found, err
}

func readSearches(ctx context.Context, path string, add func(f footprint, seconds float64)) (err error) {
	db, err := sql.Open("sqlite3", path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	rows, err := db.QueryContext(ctx, `SELECT cost, expansions, generated, seconds
		FROM searches JOIN instances ON instances.id = instance_id ORDER BY content, lambda`)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var f footprint
		var seconds float64
		if err := rows.Scan(&f.cost, &f.expansions, &f.generated, &seconds); err != nil {
			return err
		}
		add(f, seconds)
	}
	return rows.Err()
}
