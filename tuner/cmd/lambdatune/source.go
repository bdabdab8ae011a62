package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
)

// source is the flags that say where λ* comes from.
type source struct {
	database
	table string
	// interpolate is nil in a command that has no such flag.
	interpolate *bool

	// studies is filled by load, if λ* comes from the database.
	studies []studies.Study
	loaded  table.Table
}

func (s *source) defineTable(flags *pflag.FlagSet) {
	flags.Var(one(&s.table, "table", parseWord[string]), "table", "take λ* from an exported CSV or JSON file, published (Appendix F) or builtin (our own run), not from --db")
}

func (s *source) defineInterpolate(flags *pflag.FlagSet) {
	s.interpolate = flags.Bool("interpolate", false, "for a W between two tuned ones, take values between theirs")
}

var shippedTables = map[studies.Policy]func() table.Table{
	studies.Published: table.Published,
	studies.Builtin:   func() table.Table { return slices.Concat(table.Builtin(), table.BuiltinXBAE()) },
}

func (s *source) name() string {
	if s.table != "" {
		return "the table " + s.table
	}
	return s.path
}

// home returns the folder of the file that λ* comes from.
func (s *source) home() string { return filepath.Dir(studies.RealPath(cmp.Or(s.table, s.path))) }

func (s *source) load(ctx context.Context) (_ table.Table, err error) {
	switch shipped := shippedTables[studies.Policy(s.table)]; {
	case s.loaded != nil:
	case shipped != nil:
		s.loaded = shipped()
	case s.table != "":
		if s.loaded, err = table.Load(s.table); errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("--table: there is no file %q; name an exported CSV or JSON file, published or builtin", s.table)
		}
	default:
		s.studies, err = studies.ReadAll(ctx, s.path)
		s.loaded = studies.Table(s.studies)
	}
	return s.loaded, err
}

// chosenEntries returns the selected entries, at least one.
func (s *source) chosenEntries(ctx context.Context, c console, chosen *selection) (table.Table, error) {
	all, err := s.load(ctx)
	if err != nil {
		return nil, err
	}
	filter, _ := chosen.filter(all.Rows()) // choose reports the error
	for _, study := range s.studies {
		if _, ok := study.Best(); !ok && filter.Matches(study.Cell) {
			c.notef("warning: the study %s has no λ* yet: %s", study.Cell, study.NoResult())
		}
	}
	entries, err := choose(all, func(e table.Entry) table.Cell { return e.Cell }, chosen, s.name())
	warnIncomplete(c, entries...)
	return entries, err
}

func warnIncomplete(c console, entries ...table.Entry) {
	for _, e := range entries {
		if e.Origin != nil && e.Origin.Incomplete != "" {
			c.notef("warning: the study %s is incomplete: %s", e.Cell, e.Origin.Incomplete)
		}
	}
}

// lookUp returns a cell's entry, or with --interpolate one that has no origin.
func (s *source) lookUp(from table.Table, cell table.Cell) (table.Entry, error) {
	entry, err := from.Lookup(cell)
	if err == nil || s.interpolate == nil {
		return entry, err
	}
	between, interpolationErr := from.InterpolateValues(cell)
	if *s.interpolate {
		return table.Entry{Cell: cell}.With(between), interpolationErr
	}
	if interpolationErr == nil {
		err = fmt.Errorf("%w; tune it, or add --interpolate", err)
	}
	return entry, err
}

// entry returns what a --lambda word gives in a cell, with its origin if a table has one.
func (s *source) entry(ctx context.Context, word studies.Policy, cell table.Cell) (table.Entry, error) {
	var from table.Table
	var err error
	if shipped := shippedTables[word]; shipped != nil {
		// The paper has λ alone, and a shipped λ is the single one.
		if from, cell.Label, cell.PerDirection = shipped(), "", false; word == studies.Published {
			cell.Tunes = ""
		}
	} else if word == studies.Tuned {
		from, err = s.load(ctx)
	} else {
		fixed, err := word.At(cell.W)
		if err != nil {
			return table.Entry{}, usagef("--lambda %s: %w", word, err)
		}
		return table.Entry{Cell: cell, Lambda: solver.Both(fixed)}, nil
	}
	if err != nil {
		return table.Entry{}, err
	}
	entry, err := s.lookUp(from, cell)
	if err != nil {
		if others := otherFamilies(from, cell.Family()); others != "" && word == studies.Tuned {
			err = fmt.Errorf("%w; it also has %s", err, others)
		}
		return table.Entry{}, fmt.Errorf("--lambda %s: %w", word, err)
	}
	return entry, nil
}
