package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	_ "github.com/mattn/go-sqlite3" // the driver

	"github.com/lambdatune/lambdatune/tuner/internal/experiments/harness"
)

// result is the rows that a command or a query gave.
type result struct {
	source string
	rows   []harness.Record
}

// incidental columns may differ between commits.
var incidental = []string{"seconds", "mean_seconds", "program"}

// compare returns the first difference. Our results may have further columns.
func compare(ours, theirs []result) error {
	for i, expected := range theirs {
		found := ours[i].rows
		if len(found) != len(expected.rows) {
			return fmt.Errorf("%s: %d rows, but the other commit has %d",
				expected.source, len(found), len(expected.rows))
		}
		for row, record := range expected.rows {
			for _, column := range record.Columns {
				got, want := found[row].Text(column), record.Text(column)
				if got != want && !slices.Contains(incidental, column) {
					return fmt.Errorf("%s: row %d has %s = %q, but the other commit has %q",
						expected.source, row+1, column, got, want)
				}
			}
		}
	}
	return nil
}

// What no command prints is read from the database.
const (
	confirmationsQuery = `SELECT among_trials, budget, outcome, winner, winner_mean, spent,
		number, finalists.instances, ratio, ratio_high
		FROM confirmations JOIN finalists USING (study_id) ORDER BY study_id, number`
	searchesQuery = `SELECT algorithm, w, lambda, status, count(*) AS searches,
		total(cost) AS cost, total(expansions) AS expansions, total(generated) AS generated
		FROM searches GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, 4`
)

// stored returns what a command has left in the database, beyond what it printed.
func stored(ctx context.Context, program, command, db string) ([]result, error) {
	switch {
	case strings.HasPrefix(command, "tune"):
		listing := "trials"
		for _, kind := range []string{" --per-direction", " --algorithm xbae"} {
			if strings.Contains(command, kind) {
				listing += kind
			}
		}
		trials, _, errTrials := harness.RunCSV(ctx, program, listing, "--db", db)
		finalists, err := query(ctx, db, confirmationsQuery)
		return []result{{listing, trials}, {"confirmations", finalists}}, errors.Join(errTrials, err)
	case strings.HasPrefix(command, "test --domain"): // with no study, so that all searches are the test's
		searches, err := query(ctx, db, searchesQuery)
		return []result{{"searches", searches}}, err
	}
	return nil, nil
}

func query(ctx context.Context, path, text string) (records []harness.Record, err error) {
	db, err := sql.Open("sqlite3", path)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	rows, err := db.QueryContext(ctx, text)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	columns, err := rows.Columns()
	for err == nil && rows.Next() {
		values := make([]any, len(columns))
		for i := range values {
			values[i] = new(sql.NullString)
		}
		err = rows.Scan(values...)
		record := harness.Record{Columns: columns}
		for _, value := range values {
			record.Fields = append(record.Fields, value.(*sql.NullString).String)
		}
		records = append(records, record)
	}
	return records, errors.Join(err, rows.Err())
}
