package studies

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

// scanner reads a column with a function.
type scanner func(value any) error

func (s scanner) Scan(value any) error { return s(value) }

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
	*o = optional(number.Float64)
	if !number.Valid {
		*o = optional(math.NaN())
	}
	return err
}

// zeroIfNull scans NULL as 0.
type zeroIfNull float64

func (z *zeroIfNull) Scan(value any) error {
	var number sql.NullFloat64
	err := number.Scan(value)
	*z = zeroIfNull(number.Float64)
	return err
}

// words scans a JSON array of strings.
type words []string

func (w *words) Scan(value any) error { return json.Unmarshal(fmt.Appendf(nil, "%s", value), w) }

// jsonArray writes a list for a column, or for json_each.
func jsonArray[T ~string | ~int | ~int64](list []T) string {
	text, _ := json.Marshal(append([]T{}, list...)) // these types always marshal
	return string(text)
}

// objective scans the name of a study's objective.
type objective kind.Measure

func (o *objective) Scan(value any) error {
	measure, err := kind.Measure(fmt.Sprintf("%s", value)).AsObjective()
	*o = objective(measure)
	return err
}

// declared scans an outside solver's own parameters.
type declared kind.Declared

func (d *declared) Scan(value any) error {
	parameters, err := kind.Declare(strings.Fields(fmt.Sprintf("%s", value))...)
	*d = declared(parameters)
	return err
}

// places returns a placeholder for each of a list of columns, in brackets.
func places(columns string) string {
	return "(?" + strings.Repeat(", ?", strings.Count(columns, ",")) + ")"
}

func equals(columns string) string { return "(" + columns + ") = " + places(columns) }

func insertion(table, columns string) string {
	return "INTO " + table + " (" + columns + ") VALUES " + places(columns)
}

// upsert changes a row in place, since REPLACE would empty a user's own columns, and delete rows that refer to it.
func upsert(table, columns string) string {
	return "INSERT " + insertion(table, columns) +
		" ON CONFLICT DO UPDATE SET (" + columns + ") = (" + qualified("excluded", columns) + ")"
}

// qualified names the columns' table, as a join must: a user may have added a column of that name to the other.
func qualified(table, columns string) string {
	return table + "." + strings.Join(strings.Fields(columns), " "+table+".")
}

const cellColumns = "domain, size, heuristic, w, kind, label"

var isCell = equals(cellColumns)

func cellValues(c table.Cell, more ...any) []any {
	return append([]any{c.Domain, c.Size, c.Heuristic, c.W.Float(), c.Kind(), c.Label}, more...)
}

func cellFields(c *table.Cell, more ...any) []any {
	setKind := func(value any) error {
		k := kind.Kind(fmt.Sprintf("%s", value))
		*c = c.As(k)
		if !slices.Contains(kind.All(), k) {
			return fmt.Errorf("the database has a study of the unknown kind %q; use a newer lambdatune", k)
		}
		return nil
	}
	return append([]any{&c.Domain, &c.Size, &c.Heuristic, (*decimal)(&c.W), scanner(setKind), &c.Label}, more...)
}

// perDirection is the column of that name, which is written for users' queries alone.
func perDirection(c table.Cell) sql.NullBool {
	return sql.NullBool{Bool: c.PerDirection, Valid: c.Kind().Algorithm() == solver.WBAE}
}

const valueColumns = "lambda, lambda_backward, parameters"

func valueValues(algorithm solver.Algorithm, v kind.Values, more ...any) []any {
	k, _ := kind.Of(algorithm, false) // one that takes no values is stored like WBAE* at λ = 0
	return append([]any{v.Lambda.Forward.Float(), v.Lambda.Backward.Float(), k.Encode(v)}, more...)
}

// valueFields scans valueColumns, and hands the values to set. algorithm must be
// known by then: a column before them may hold it.
func valueFields(algorithm *solver.Algorithm, set func(kind.Values), more ...any) []any {
	var lambda solver.Lambda
	further := func(value any) error {
		k, _ := kind.Of(*algorithm, false)
		v, err := k.Decode(lambda, fmt.Sprintf("%s", value))
		set(v)
		return err
	}
	return append([]any{(*decimal)(&lambda.Forward), (*decimal)(&lambda.Backward), scanner(further)}, more...)
}
