package studies_test

import (
	"bytes"
	"database/sql"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
)

// sixTrials stores a finished study of one instance whose first trial has won, with λ = 0, 1 … 5 at W = 5.
func sixTrials(t *testing.T) string {
	t.Helper()
	path, ctx := filepath.Join(t.TempDir(), "new.db"), t.Context()
	db := open(t, path, studies.ReadWrite)
	cell := table.Cell{Row: table.Row{Domain: "d", Size: "1", Heuristic: "h"}, W: 5 * solver.One}
	all := []studies.Instance{{Content: "tuned on"}, {Content: "the user's"}, {Content: "nobody's"}}
	for i := range all {
		all[i].Domain, all[i].Size = cell.Domain, cell.Size
	}
	check(t, db.Register(ctx, []studies.Plan{{Study: studies.Study{Cell: cell, Wanted: 6}, Instances: all[:1]}}))
	ids, err := db.Intern(ctx, all)
	study, studyErr := db.Study(ctx, cell)
	check(t, err, studyErr)
	for number := range 6 {
		lambda := solver.Both(solver.Decimal(number) * solver.One)
		setting := studies.Setting{Heuristic: "h", Algorithm: solver.WBAE, Bound: solver.GCD, W: cell.W, Lambda: lambda}
		trial := studies.Trial{Number: number, Lambda: lambda, State: studies.Complete, Value: float64(1 + number)}
		check(t, db.SaveSearch(ctx, setting, studies.Search{Instance: ids[0], Status: solver.Solved}),
			db.AddTrial(ctx, &study, trial))
	}
	check(t, db.Close())
	return path
}

func connect(t *testing.T, path string) *sql.DB {
	t.Helper()
	raw, err := sql.Open("sqlite3", (&url.URL{Scheme: "file", Path: path}).String())
	check(t, err)
	t.Cleanup(func() { _ = raw.Close() })
	return raw
}

func TestCompactKeepsSweepsAndWhatAUsersTablesReferTo(t *testing.T) {
	path := sixTrials(t)
	execute(t, path, `
		INSERT INTO sweep_points (study_id, around_trial, parameter, value, lambda, lambda_backward, parameters,
			cap, instances, solved) VALUES (1, 1, 'lambda', '2', 2, 2, '{}', 0, 1, 1);
		CREATE TABLE "my ""notes""" (about REFERENCES Instances ON DELETE CASCADE);
		INSERT INTO "my ""notes""" VALUES (2), (NULL);
		CREATE TABLE odd (a, b, c, d, e, f, g, h, i, FOREIGN KEY (a, b, c, d, e, f, g, h, i) REFERENCES searches);
		INSERT INTO odd VALUES ('h', 'wbae', 'gcd', '', 5, 4, 4, '{}', 1)`)
	done, err := studies.Compact(t.Context(), path, studies.ReadWrite)
	var lambdas, instances string
	check(t, err, connect(t, path).QueryRow(`SELECT (SELECT group_concat(lambda) FROM searches),
		(SELECT group_concat(content ORDER BY id) FROM instances)`).Scan(&lambdas, &instances))
	if lambdas != "0.0,1.0,2.0,4.0" || instances != "tuned on,the user's" || done.Searches != 2 || done.Instances != 1 {
		t.Errorf("%+v has left λ = %s and the instances %s", done, lambdas, instances)
	}
}

func TestCompactRefusesWhileInstancesAreInUse(t *testing.T) {
	path := sixTrials(t)
	users := []*studies.DB{open(t, path, studies.ReadWrite), open(t, path, studies.ReadWrite)}
	for _, db := range users {
		_, err := db.Intern(t.Context(), nil)
		check(t, err)
	}
	for _, db := range users {
		if _, err := studies.Compact(t.Context(), path, studies.ReadWrite); !errors.Is(err, studies.ErrLocked) {
			t.Errorf("error %v, want ErrLocked", err)
		}
		check(t, db.Close())
	}
	done, err := studies.Compact(t.Context(), path, studies.ReadWrite)
	if files, _ := os.ReadDir(filepath.Dir(path)); err != nil || done.Searches != 5 || len(files) != 1 {
		t.Errorf("%+v, error %v, files %v", done, err, files)
	}
}

func TestCompactEmptiesTheLogBesideAnIdleConnection(t *testing.T) {
	path := sixTrials(t)
	_, err := connect(t, path).Exec(`UPDATE instances SET name = hex(zeroblob(1e6)) WHERE id = 3`)
	check(t, err)
	done, err := studies.Compact(t.Context(), path, studies.ReadWrite)
	size := int64(len(contents(t, path)) + len(contents(t, path+"-wal")))
	if err != nil || done.Before < 2e6 || done.After != size || size > 2e5 {
		t.Errorf("%+v has left %d bytes, error %v", done, size, err)
	}
}

func TestCompactNeitherCreatesNorTouchesWhatItCannotUse(t *testing.T) {
	path := fixture(t)
	_, missing := studies.Compact(t.Context(), path+"2", studies.ReadWrite)
	execute(t, path, "PRAGMA user_version = 4")
	before := contents(t, path)
	_, newer := studies.Compact(t.Context(), path, studies.ReadWrite)
	files, _ := os.ReadDir(filepath.Dir(path))
	if !errors.Is(missing, studies.ErrNoDatabase) || newer == nil || !strings.Contains(newer.Error(), "version 4") ||
		len(files) != 1 || !bytes.Equal(before, contents(t, path)) {
		t.Errorf("errors %v and %v, files %v", missing, newer, files)
	}
}
