package table

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

const (
	formatName    = "lambdatune-table"
	formatVersion = 1
)

var columns = []string{
	"domain", "heuristic", "w", "lambda", "lambda_backward", "mean_expansions", "trials", "size", "per_direction",
	"lambda_low", "lambda_high", "lambda_backward_low", "lambda_backward_high", "incomplete",
	"seed", "protocol", "lambda_min", "lambda_max", "runner", "tuning_set", "fingerprint", "test_set", "flags", "program",
}

// Write writes the table. Text and LaTeX have the shape of Appendix F, the other
// formats a row per entry. CSV and JSON can be read back.
func (t Table) Write(w io.Writer, format sheet.Format) error {
	switch format {
	case sheet.Text:
		return sheet.Write(w, format, t.Sheets()...)
	case sheet.LaTeX:
		return sheet.Write(w, format, t.Sheets()[0])
	case sheet.Markdown:
		return sheet.Write(w, format, t.records(slices.Index(columns, "seed")))
	case sheet.JSON:
		var entries strings.Builder
		if err := sheet.Write(&entries, format, t.records(len(columns))); err != nil {
			return err
		}
		_, err := fmt.Fprintf(w, "{\"format\": %q, \"version\": %d, \"entries\": %s}\n", formatName, formatVersion, strings.TrimSpace(entries.String()))
		return err
	default:
		return sheet.Write(w, format, t.records(len(columns)))
	}
}

// records returns a row per entry, with the first so many columns.
func (t Table) records(width int) sheet.Sheet {
	records := sheet.Sheet{Columns: columns[:width]}
	for _, e := range t {
		values := map[string]sheet.Value{
			"domain": sheet.String(e.Domain), "size": sheet.String(e.Size), "heuristic": sheet.String(e.Heuristic),
			"w": sheet.Number(e.W.Float()), "per_direction": sheet.Bool(e.PerDirection),
			"lambda": sheet.Decimal(e.Lambda.Forward), "lambda_backward": sheet.Decimal(e.Lambda.Backward),
		}
		if o := e.Origin; o != nil {
			values["mean_expansions"], values["trials"] = sheet.Number(o.MeanExpansions), sheet.Int(o.Trials)
			values["lambda_low"], values["lambda_high"] = sheet.Decimal(o.Low.Forward), sheet.Decimal(o.High.Forward)
			values["lambda_backward_low"], values["lambda_backward_high"] = sheet.Decimal(o.Low.Backward), sheet.Decimal(o.High.Backward)
			values["seed"], values["protocol"], values["program"] = sheet.Int(o.Seed), sheet.String(o.Protocol), sheet.String(o.Program)
			values["lambda_min"], values["lambda_max"], values["runner"] = sheet.Decimal(o.Min), sheet.Decimal(o.Max), sheet.String(o.Runner)
			values["tuning_set"], values["fingerprint"] = sheet.String(o.TuningSet), sheet.String(o.Fingerprint)
			values["test_set"], values["flags"] = sheet.String(o.TestSet), sheet.String(sheet.JoinWords(o.Flags))
			values["incomplete"] = sheet.String(o.Incomplete)
		}
		row := make([]sheet.Value, width)
		for i := range row {
			row[i] = values[columns[i]]
		}
		records.Add(row...)
	}
	return records
}

// Sheets returns the table in the shape of Appendix F and, if they are known, the
// ranges of λ that did about as well, in the same shape.
func (t Table) Sheets() []sheet.Sheet {
	best := sheet.Sheet{Title: "λ*", Columns: []string{"domain", "size", "heuristic"}}
	for _, w := range t.Weights() {
		best.Columns = append(best.Columns, "W="+w.String())
	}
	near := sheet.Sheet{Title: "Tried λ that came within 5% of λ*", Columns: best.Columns}
	if slices.ContainsFunc(t, func(e Entry) bool { return e.PerDirection }) {
		best.Title += ", forward/backward"
	}
	marked := false
	for _, e := range t {
		labels, column := []sheet.Value{sheet.String(e.Domain), sheet.String(e.Size), sheet.String(e.Heuristic)}, "W="+e.W.String()
		value := e.Lambda.Forward.Padded()
		if e.PerDirection {
			value += "/" + e.Lambda.Backward.Padded()
		}
		if o := e.Origin; o != nil {
			span := outwards(o.Low.Forward, o.High.Forward)
			if e.PerDirection {
				span += "/" + outwards(o.Low.Backward, o.High.Backward)
			}
			near.Put(labels, column, sheet.String(span))
			if o.Incomplete != "" {
				value, marked = value+"?", true
			}
		}
		best.Put(labels, column, sheet.String(value))
	}
	if marked {
		best.Title += " (? marks an incomplete study)"
	}
	if len(near.Rows) == 0 {
		return []sheet.Sheet{best}
	}
	return []sheet.Sheet{best, near}
}

// outwards writes a range with two decimals, rounded so that it still holds both ends.
func outwards(low, high solver.Decimal) string {
	const hundredth = solver.One / 100
	return fmt.Sprintf("%.2f–%.2f", (low / hundredth * hundredth).Float(), ((high + hundredth - 1) / hundredth * hundredth).Float())
}
