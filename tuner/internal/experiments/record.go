package main

import (
	"context"
	"encoding/csv"
	"math"
	"strconv"
	"strings"
)

// record is a CSV row, by column name.
type record map[string]string

// number is NaN for an empty field.
func (r record) number(column string) float64 {
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

// lambdatune runs a command of the program, given as words and further arguments, and reads its CSV.
func (l *lab) lambdatune(ctx context.Context, words string, args ...string) ([]record, process, error) {
	done, err := execute(ctx, l.program, append(append(strings.Fields(words), args...), "--format", "csv")...)
	if err != nil {
		return nil, done, err
	}
	records, err := readRecords(done.stdout)
	return records, done, err
}

func readRecords(text string) ([]record, error) {
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	var records []record
	for i := 1; i < len(rows); i++ {
		r := record{}
		for column, name := range rows[0] {
			r[name] = rows[i][column]
		}
		records = append(records, r)
	}
	return records, err
}
