package studies

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/table"
)

// patience is how long to wait for a program that holds the database.
const patience = 10 * time.Minute

type querier interface {
	Query(query string, args ...any) (*sql.Rows, error)
	QueryRow(query string, args ...any) *sql.Row
}

// retry runs attempt, again while the database is busy. The first attempt is
// made even if ctx is done, so that a finished search is stored on the way out.
func (db *DB) retry(ctx context.Context, attempt func() error) error {
	for began := time.Now(); ; time.Sleep(time.Millisecond) {
		err := attempt()
		switch {
		case !isBusy(err):
			return db.explain(err)
		case ctx.Err() != nil:
			return ctx.Err()
		case time.Since(began) > patience:
			return fmt.Errorf("another program has held %s for %s; end its transaction and run again", db.path, patience)
		}
	}
}

// write runs change in one transaction. change may be run more than once.
func (db *DB) write(ctx context.Context, change func(*sql.Tx) error) error {
	return db.retry(ctx, func() error {
		tx, err := db.sql.Begin()
		if err != nil {
			return err
		}
		defer func() { _ = tx.Rollback() }() // does nothing after a commit
		if err := change(tx); err != nil {
			return err
		}
		return tx.Commit()
	})
}

func (db *DB) exec(ctx context.Context, statement string, args ...any) error {
	return db.retry(ctx, func() error {
		_, err := db.sql.Exec(statement, args...)
		return err
	})
}

// collect scans each row of a query into the fields of a new T.
func collect[T any](q querier, fields func(*T) []any, query string, args ...any) ([]T, error) {
	rows, err := q.Query(query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []T
	for rows.Next() {
		var item T
		if err := rows.Scan(fields(&item)...); err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, rows.Err()
}

// read is collect outside a transaction.
func read[T any](ctx context.Context, db *DB, fields func(*T) []any, query string, args ...any) (all []T, err error) {
	err = db.retry(ctx, func() error {
		all, err = collect(db.sql, fields, query, args...)
		return err
	})
	return all, err
}

// decimal scans a REAL into a Decimal.
type decimal solver.Decimal

func (d *decimal) Scan(value any) error {
	var number sql.NullFloat64
	if err := number.Scan(value); err != nil || !number.Valid {
		return errors.Join(err, errors.New("a W or λ is not a number"))
	}
	*d = decimal(solver.Round(number.Float64))
	return nil
}

// optional scans NULL as NaN, which SQLite stores as NULL.
type optional float64

func (o *optional) Scan(value any) error {
	var number sql.NullFloat64
	err := number.Scan(value)
	if *o = optional(number.Float64); !number.Valid {
		*o = optional(math.NaN())
	}
	return err
}

const (
	cellColumns = "domain, size, heuristic, w, per_direction"
	isCell      = "(" + cellColumns + ") = (?, ?, ?, ?, ?)"
)

func cellValues(c table.Cell, more ...any) []any {
	return append([]any{c.Domain, c.Size, c.Heuristic, c.W.Float(), c.PerDirection}, more...)
}

func cellFields(c *table.Cell, more ...any) []any {
	return append([]any{&c.Domain, &c.Size, &c.Heuristic, (*decimal)(&c.W), &c.PerDirection}, more...)
}
