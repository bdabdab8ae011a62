package studies_test

import (
	"bytes"
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// dump returns all that the library reads from a database.
func dump(t *testing.T, db *studies.DB) string {
	t.Helper()
	all, err := db.Studies(t.Context())
	check(t, err)
	scores, err := db.Scores(t.Context())
	check(t, err)
	var got strings.Builder
	check(t, studies.Table(all).Write(&got, sheet.CSV), sheet.Write(&got, sheet.CSV, studies.TrialRecords(all)), sheet.Write(&got, sheet.CSV, studies.ScoreRecords(scores)))
	return got.String()
}

// query returns the first so many columns of each row, a row a line.
func query(t *testing.T, path, statement string, width int) string {
	t.Helper()
	plain := filepath.Join(t.TempDir(), "plain.db")
	check(t, os.WriteFile(plain, contents(t, path), 0o666))
	raw, err := sql.Open("sqlite3", plain)
	check(t, err)
	defer func() { _ = raw.Close() }()
	rows, err := raw.Query(statement)
	check(t, err)
	defer rows.Close()
	columns, err := rows.Columns()
	check(t, err)
	var text strings.Builder
	for rows.Next() {
		values, fields := make([]sql.NullString, len(columns)), make([]any, len(columns))
		for i := range fields {
			fields[i] = &values[i]
		}
		check(t, rows.Scan(fields...))
		for _, value := range values[:width] {
			fmt.Fprint(&text, value.String, " ")
		}
		text.WriteString("\n")
	}
	check(t, rows.Err())
	return text.String()
}

// touch makes a write that changes nothing.
func touch(t *testing.T, path string) {
	t.Helper()
	db := open(t, path, studies.ReadWrite)
	check(t, db.Register(t.Context(), nil), db.Close())
}

// testdata/v1.csv is what the release that wrote the fixture reads from it.
func TestVersion1OpensWholeBeforeAndAfterItsMigration(t *testing.T) {
	path, want := fixture(t), string(contents(t, "testdata/v1.csv"))
	reader := open(t, path, studies.ReadOnly)
	if got := dump(t, reader); got != want {
		t.Errorf("the database reads as\n%s\nwant\n%s", got, want)
	}
	touch(t, path)
	if got := dump(t, reader); got != want {
		t.Errorf("migrated under its reader, the database reads as\n%s", got)
	}
	check(t, reader.Close())
	if version := query(t, path, "PRAGMA user_version", 1); version != "3 \n" {
		t.Errorf("the version is %q", version)
	}
	for table, width := range map[string]int{"instances": 6, "studies": 18, "study_instances": 3, "trials": 8, "searches": 14, "scores": 20} {
		if before, after := query(t, "testdata/v1.db", "SELECT * FROM "+table, width), query(t, path, "SELECT * FROM "+table, width); before != after || before == "" {
			t.Errorf("%s was\n%s\nand is\n%s", table, before, after)
		}
	}
}

func TestARefusedWriteLeavesVersion1AsItIs(t *testing.T) {
	path := fixture(t)
	db := open(t, path, studies.ReadWrite)
	all, err := db.Studies(t.Context())
	check(t, err)
	all[0].Seed++
	if err := db.Register(t.Context(), []studies.Plan{{Study: all[0]}}); err == nil {
		t.Error("another seed was accepted")
	}
	if check(t, db.Close()); !bytes.Equal(contents(t, path), contents(t, "testdata/v1.db")) {
		t.Error("the file has changed")
	}
}

func TestAUsersViewsAndIndexesSurviveTheMigration(t *testing.T) {
	path := fixture(t)
	execute(t, path, "CREATE VIEW mine AS SELECT count(*) FROM trials; CREATE INDEX by_value ON trials (value)")
	const both = "SELECT *, (SELECT count(*) FROM sqlite_schema WHERE name = 'by_value') FROM mine"
	before := query(t, path, both, 2)
	if touch(t, path); query(t, path, both, 2) != before {
		t.Errorf("%q has become %q", before, query(t, path, both, 2))
	}
}

func TestANewStudyInheritsNothingFromADeletedOne(t *testing.T) {
	for _, migrated := range []bool{false, true} {
		path := fixture(t)
		all, err := studies.ReadAll(t.Context(), path)
		check(t, err)
		if migrated {
			touch(t, path)
		}
		execute(t, path, "DELETE FROM studies")
		db := open(t, path, studies.ReadWrite)
		check(t, db.Register(t.Context(), []studies.Plan{{Study: all[0], Instances: []studies.Instance{{Content: "new"}}}}))
		fresh, err := db.Study(t.Context(), all[0].Cell)
		check(t, err)
		set, err := db.TuningSet(t.Context(), &fresh)
		if check(t, err); len(fresh.Trials) != 0 || len(set) != 1 {
			t.Errorf("migrated %t: the new study has %d trials and %d instances", migrated, len(fresh.Trials), len(set))
		}
	}
}

// documentedQuery returns one of the SQL blocks of the page on the database.
func documentedQuery(t *testing.T, number int) string {
	t.Helper()
	return regexp.MustCompile("(?s)```sql\n(.*?)```").FindAllStringSubmatch(string(contents(t, "../docs/database.md")), -1)[number][1]
}

func TestTheDocumentedQueryGivesTheSameBesideAnotherKind(t *testing.T) {
	path := fixture(t)
	before := query(t, path, documentedQuery(t, 0), 5)
	db, cell := open(t, path, studies.ReadWrite), table.Cell{W: solver.One, Tunes: solver.XBAE}
	check(t, db.Register(t.Context(), []studies.Plan{{Study: studies.Study{Cell: cell}}}))
	other, err := db.Study(t.Context(), cell)
	check(t, err, db.AddTrial(t.Context(), &other, studies.Trial{State: studies.Complete, Shape: solver.WBAEShape(solver.One)}), db.Close())
	if strings.Count(before, "\n") != 3 || query(t, path, documentedQuery(t, 0), 5) != before {
		t.Errorf("before:\n%safter:\n%s", before, query(t, path, documentedQuery(t, 0), 5))
	}
}

func TestTheSecondDocumentedQueryGivesTheConfirmedWinner(t *testing.T) {
	path := fixture(t)
	db := open(t, path, studies.ReadWrite)
	all, err := db.Studies(t.Context())
	check(t, err)
	for i, outcome := range []studies.Outcome{studies.Settled, studies.Unsettled} {
		check(t, db.SetConfirmation(t.Context(), &all[i], studies.Confirmation{Outcome: outcome, Winner: 3, Finalists: []studies.Finalist{{Number: 3}}}))
	}
	all, err = db.Studies(t.Context())
	check(t, err, db.Close())
	var want string
	for _, e := range studies.Table(all).Select(table.Filter{}) {
		want += fmt.Sprintf("%s %s %s %s \n", e.Domain, e.Heuristic, e.W, e.Lambda.Forward)
	}
	if got := query(t, path, documentedQuery(t, 1), 4); got != want || !strings.HasPrefix(want, "hanoi pdb-4+2 1.5 1 \nhanoi pdb-4+2 2 0.25 \n") {
		t.Errorf("the query gives\n%swant\n%s", got, want)
	}
}
