package studies_test

import (
	"bytes"
	"database/sql"
	"fmt"
	"net/url"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
)

// query returns the first so many columns of each row, a row a line.
func query(t *testing.T, path, statement string, width int) string {
	t.Helper()
	raw, err := sql.Open("sqlite3", (&url.URL{Scheme: "file", Path: path}).String())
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

// eachRelease runs a test on a copy of the database of each released version.
func eachRelease(t *testing.T, test func(t *testing.T, path string)) {
	t.Helper()
	eachUpTo(t, 3, test)
}

// eachEarlierRelease leaves out the current version, which needs no migration.
func eachEarlierRelease(t *testing.T, test func(t *testing.T, path string)) {
	t.Helper()
	eachUpTo(t, 2, test)
}

func eachUpTo(t *testing.T, last int, test func(t *testing.T, path string)) {
	t.Helper()
	for version := 1; version <= last; version++ {
		t.Run(fmt.Sprint("version ", version), func(t *testing.T) { test(t, released(t, version)) })
	}
}

// survives holds queries to the same rows, of which there must be some, before and after a change.
func survives(t *testing.T, path string, change func(*testing.T, string), queries ...string) {
	t.Helper()
	before := make([]string, len(queries))
	for i, q := range queries {
		before[i] = query(t, path, q, 1)
	}
	change(t, path)
	for i, q := range queries {
		if after := query(t, path, q, 1); after != before[i] || strings.TrimSpace(after) == "" {
			t.Errorf("%s gave\n%s\nand gives\n%s", q, before[i], after)
		}
	}
}

// use makes every kind of write but a removal.
func use(t *testing.T, path string) {
	t.Helper()
	db, ctx := open(t, path, studies.ReadWrite), t.Context()
	all, err := db.Studies(ctx)
	check(t, err)
	scores, err := db.Scores(ctx)
	check(t, err, db.SaveScores(ctx, scores))
	set, err := db.TuningSet(ctx, &all[0])
	check(t, err, db.Register(ctx, []studies.Plan{{Study: all[0]}, {Instances: append(set, studies.Instance{})}}))
	for i := range all {
		trial := studies.Trial{Number: len(all[i].Trials), State: studies.Rejected}.With(all[0].Trials[0].Values())
		if all[i].Tunes == "" {
			check(t, db.AddTrial(ctx, &all[i], trial))
		}
		if all[i].Confirmation != nil {
			check(t, db.SetConfirmation(ctx, &all[i], *all[i].Confirmation))
		}
	}
	for _, status := range []solver.Status{solver.Stopped, studies.RejectedSearch} {
		check(t, db.SaveSearch(ctx, studies.Setting{}, studies.Search{Instance: 1, Status: status}))
	}
	check(t, db.Close())
}

const tableNames = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name != 'sqlite_sequence' ORDER BY name"

func TestAMigrationKeepsEveryValueInItsPlace(t *testing.T) {
	eachRelease(t, func(t *testing.T, path string) {
		var queries []string
		for _, name := range strings.Fields(query(t, path, tableNames, 1)) {
			columns := strings.Fields(query(t, path, "SELECT name FROM pragma_table_info('"+name+"')", 1))
			queries = append(queries,
				fmt.Sprintf("SELECT name FROM pragma_table_info('%s') LIMIT %d", name, len(columns)),
				fmt.Sprintf("SELECT json_array(%s) FROM %s ORDER BY 1", strings.Join(columns, ", "), name))
		}
		survives(t, path, touch, queries...)
	})
}

func TestAMigratedDatabaseHasTheSchemaOfANewOne(t *testing.T) {
	fresh := filepath.Join(t.TempDir(), "new.db")
	touch(t, fresh)
	text := func(path string) string {
		const statements = `SELECT sql FROM (SELECT name, sql FROM sqlite_schema
			UNION SELECT '', * FROM pragma_user_version) ORDER BY name`
		return regexp.MustCompile(`--.*|[\s"]`).ReplaceAllString(query(t, path, statements, 1), "")
	}
	eachRelease(t, func(t *testing.T, path string) {
		if touch(t, path); text(path) != text(fresh) || !strings.HasPrefix(text(path), "3CREATE") {
			t.Errorf("the schema is\n%s\nwant\n%s", text(path), text(fresh))
		}
	})
}

func TestVersion2sSearchesAreNotCopied(t *testing.T) {
	survives(t, released(t, 2), touch, "SELECT rootpage FROM sqlite_schema WHERE name = 'searches'")
}

// A join like "SELECT parameters FROM studies JOIN trials" must not become ambiguous.
func TestNoNewColumnHasTheNameOfAReleasedOne(t *testing.T) {
	path := released(t, 2)
	const columns = "SELECT s.name || '.' || c.name FROM sqlite_schema s, pragma_table_info(s.name) c"
	old := query(t, path, columns, 1)
	touch(t, path)
	for _, column := range strings.Fields(query(t, path, columns, 1)) {
		owner, name, _ := strings.Cut(column, ".")
		isNew := strings.Contains(old, owner+".") && !strings.Contains(old, column+" ")
		if isNew && strings.Contains(old, "."+name+" ") {
			t.Errorf("%s is new, and another table has a column of that name", column)
		}
	}
}

func TestARefusedWriteLeavesAnOldVersionAsItIs(t *testing.T) {
	eachRelease(t, func(t *testing.T, path string) {
		before, db := contents(t, path), open(t, path, studies.ReadWrite)
		all, err := db.Studies(t.Context())
		check(t, err)
		all[0].Seed++
		if err := db.Register(t.Context(), []studies.Plan{{Study: all[0]}}); err == nil {
			t.Error("another seed was accepted")
		}
		if check(t, db.Close()); !bytes.Equal(contents(t, path), before) {
			t.Error("the file has changed")
		}
	})
}

func TestAVersionThatBecameNewerMeanwhileIsRefused(t *testing.T) {
	eachEarlierRelease(t, func(t *testing.T, path string) {
		db, tables := open(t, path, studies.ReadWrite), query(t, path, tableNames, 1)
		execute(t, path, "PRAGMA user_version = 4")
		_, readErr := db.Studies(t.Context())
		for _, err := range []error{readErr, db.Register(t.Context(), nil)} {
			if err == nil || !strings.Contains(err.Error(), "format version 4") ||
				query(t, path, tableNames, 1) != tables {
				t.Errorf("error %v, or the tables have changed", err)
			}
		}
	})
}

func TestAUsersTablesKeepTheirRowsAndBlockNothing(t *testing.T) {
	eachRelease(t, func(t *testing.T, path string) {
		execute(t, path, `
			CREATE TABLE cascading (study REFERENCES studies ON DELETE CASCADE);
			CREATE TABLE plain (study, number, FOREIGN KEY (study, number) REFERENCES Trials);
			CREATE TABLE amiss (study REFERENCES studies);
			INSERT INTO cascading SELECT id FROM studies;
			INSERT INTO plain SELECT study_id, number FROM trials;
			INSERT INTO amiss VALUES (999)`)
		survives(t, path, use, "SELECT * FROM cascading", "SELECT number FROM plain", "SELECT * FROM amiss",
			"SELECT sql FROM sqlite_schema WHERE name IN ('cascading', 'plain')")
	})
}

func TestAUsersTablesMayReferToScoresAndConfirmations(t *testing.T) {
	const key = "domain, size, heuristic, w, kind, label, fingerprint, bound, runner, algorithm, policy"
	for _, c := range []struct{ parent, key string }{
		{"scores", "sequence"}, {"scores", key}, {"confirmations", "study_id"}, {"finalists", "study_id, number"},
	} {
		path := released(t, 2)
		execute(t, path, fmt.Sprintf(`CREATE TABLE mine (%s,
				FOREIGN KEY (%[1]s) REFERENCES %s (%[1]s) ON DELETE CASCADE);
			INSERT INTO mine SELECT %[1]s FROM %[2]s`, c.key, c.parent))
		survives(t, path, use, "SELECT * FROM mine JOIN "+c.parent+" USING ("+c.key+")")
	}
}

func TestAUsersForeignKeyHoldsInTheWriteThatMigrates(t *testing.T) {
	eachRelease(t, func(t *testing.T, path string) {
		execute(t, path, `CREATE TABLE mine (study REFERENCES studies ON DELETE CASCADE);
			INSERT INTO mine VALUES (1), (2)`)
		db := open(t, path, studies.ReadWrite)
		all, err := db.Studies(t.Context())
		check(t, err, db.Remove(t.Context(), all), db.Close())
		if left := query(t, path, "SELECT * FROM mine", 1); left != "" {
			t.Errorf("the rows of removed studies are left:\n%s", left)
		}
	})
}

func TestAUsersColumnsKeepTheirDataAndBlockNothing(t *testing.T) {
	eachRelease(t, func(t *testing.T, path string) {
		var changes string
		queries := []string{
			"SELECT position FROM instances WHERE position", "SELECT name FROM study_instances WHERE name",
		}
		for _, name := range strings.Fields(query(t, path, tableNames, 1)) {
			changes += fmt.Sprintf(`
				ALTER TABLE %s ADD "my, note" TEXT /* a, b */ NOT NULL DEFAULT 'it''s ('
					CHECK ("my, note" NOT IN ('', '--'));
				ALTER TABLE %[1]s ADD loud AS (upper("my, note"));
				UPDATE %[1]s SET "my, note" = hex(randomblob(4));`, name)
			queries = append(queries,
				"SELECT loud FROM "+name+` WHERE "my, note" != 'it''s (' ORDER BY 1`,
				"SELECT json_array(cid, type, dflt_value) FROM pragma_table_xinfo('"+name+"') WHERE name = 'my, note'")
		}
		// These have the names of columns in the tables that they are joined with.
		execute(t, path, changes+`ALTER TABLE instances ADD position; ALTER TABLE study_instances ADD name;
			UPDATE instances SET position = 1; UPDATE study_instances SET name = 1`)
		survives(t, path, use, queries...)
	})
}

func TestAUsersNamesGiveWayToNewOnes(t *testing.T) {
	eachEarlierRelease(t, func(t *testing.T, path string) {
		want := dump(t, open(t, path, studies.ReadOnly))
		execute(t, path, `
			ALTER TABLE studies ADD Objective DEFAULT 'fame'; ALTER TABLE studies ADD user_objective DEFAULT 'taken';
			ALTER TABLE scores ADD median DEFAULT 'mine';
			CREATE TABLE Sweep_Points (point); INSERT INTO sweep_points VALUES (7);
			CREATE TABLE new_scores (score); INSERT INTO new_scores VALUES (8);
			CREATE INDEX test_set_instances ON scores (median);
			CREATE VIEW runner_builds AS SELECT objective AS aim, median AS mid, point
				FROM studies, scores, sweep_points;
			CREATE TRIGGER adding INSTEAD OF INSERT ON runner_builds BEGIN SELECT 1; END;
			CREATE VIEW mine AS SELECT DISTINCT aim || mid || point FROM runner_builds;
			CREATE VIEW broken AS SELECT * FROM gone`)
		reader := open(t, path, studies.ReadOnly)
		before := dump(t, reader)
		survives(t, path, touch, "SELECT * FROM mine", "SELECT * FROM new_scores",
			"SELECT name FROM sqlite_schema WHERE name IN ('adding', 'broken') ORDER BY 1")
		const renamed = `SELECT DISTINCT user_objective_, user_objective, studies.objective, user_median, point
			FROM studies, scores INDEXED BY user_test_set_instances, user_sweep_points`
		if got := query(t, path, renamed, 5); got != "fame taken expansions mine 7 \n" {
			t.Errorf("under their new names, the user's values are %q", got)
		}
		if after := dump(t, reader); before != want || after != want {
			t.Errorf("the database read as\n%s\nand reads as\n%s\nwant\n%s", before, after, want)
		}
	})
}

func TestAUsersViewsIndexesAndTriggersStayAndDoNotFire(t *testing.T) {
	eachRelease(t, func(t *testing.T, path string) {
		changes := "DELETE FROM studies WHERE id = 2; CREATE TABLE log (line); INSERT INTO log VALUES ('quiet');"
		for i, name := range []string{"Trials", `"SCORES"`, "[studies]", "`searches`", "Study_Instances"} {
			for _, event := range []string{"INSERT", "UPDATE", "DELETE"} {
				changes += fmt.Sprintf(`CREATE TRIGGER my_%s%d AFTER %[1]s ON %[3]s
					BEGIN INSERT INTO log VALUES ('%[1]s'); END;`, event, i, name)
			}
		}
		execute(t, path, changes+`CREATE VIEW my_view AS SELECT count(*) FROM Scores;
			CREATE INDEX my_values ON TRIALS (value); CREATE INDEX my_ratios ON "Scores" (ratio) WHERE ratio < 1`)
		survives(t, path, touch, "SELECT * FROM log", "SELECT * FROM my_view",
			"SELECT sql FROM sqlite_schema WHERE name LIKE 'my%' ORDER BY name")
		if use(t, path); !strings.Contains(query(t, path, "SELECT * FROM log", 1), "INSERT") {
			t.Error("the triggers no longer fire")
		}
	})
}

func TestTheNumberOfADeletedStudyIsNotUsedAgain(t *testing.T) {
	// A column of another type, as a table editor may leave it, has the table rebuilt.
	const edited = `; PRAGMA writable_schema = ON;
		UPDATE sqlite_schema SET sql = replace(sql, 'seed             INTEGER', 'seed INT') WHERE name = 'studies'`
	for _, change := range []string{"", edited} {
		path := released(t, 2)
		execute(t, path, "DELETE FROM studies WHERE id > 4"+change)
		if use(t, path); query(t, path, "SELECT max(id) FROM studies", 1) != "7 \n" {
			t.Errorf("after 6 studies, the next is number %s", query(t, path, "SELECT max(id) FROM studies", 1))
		}
	}
}

func TestRemovingAStudyTakesAllThatIsItsOwn(t *testing.T) {
	d := newTested(t, 1).test(tunedAfter(1))
	check(t, d.db.Close())
	execute(t, d.path, `INSERT INTO confirmation_instances VALUES (1, 1);
		INSERT INTO sweep_points VALUES (1, 0, 'lambda', 0, 0, 0, '{}', 0, 1, 1, 1, 1, 1, 1, 0, NULL);
		INSERT INTO runner_builds VALUES (1, 'solver', 'hash', '', 1); DELETE FROM studies`)
	for _, name := range strings.Fields(query(t, d.path, tableNames, 1)) {
		isShared := name == "instances" || name == "searches" || name == "runner_builds"
		if count := query(t, d.path, "SELECT count(*) FROM "+name, 1); (count != "0 \n") != isShared {
			t.Errorf("%s has %s rows", name, count)
		}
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
	return regexp.MustCompile("(?s)```sql\n(.*?)```").FindAllStringSubmatch(string(contents(t, "../docs/reference/database.md")), -1)[number][1]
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
