package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
	"github.com/lambdatune/lambdatune/tuner"
)

// database is the flags that name the SQLite file.
type database struct {
	path       string
	sharedDisk bool
}

func (d *database) define(flags *pflag.FlagSet) {
	d.path = "lambdatune.db"
	flags.Var(one(&d.path, "file", parseWord[string]), "db", "the SQLite database of studies")
}

func (d *database) defineWritable(flags *pflag.FlagSet) {
	d.define(flags)
	flags.BoolVar(&d.sharedDisk, "shared-disk", false, "use a slower journal that is safe on a network file system")
}

func (d *database) mode() studies.Mode {
	if d.sharedDisk {
		return studies.SharedDisk
	}
	return studies.ReadWrite
}

func (d *database) update(ctx context.Context, use func(*studies.DB) error) error {
	return withDB(ctx, d.path, d.mode(), use)
}

func withDB(ctx context.Context, path string, mode studies.Mode, use func(*studies.DB) error) error {
	db, err := studies.Open(ctx, path, mode)
	if err != nil {
		return err
	}
	err = use(db)
	return errors.Join(err, db.Close())
}

// chosenStudies returns the stored studies that are selected, at least one.
func (d *database) chosenStudies(ctx context.Context, chosen *selection) ([]studies.Study, error) {
	all, err := studies.ReadAll(ctx, d.path)
	if err != nil {
		return nil, err
	}
	return choose(all, func(s studies.Study) table.Cell { return s.Cell }, chosen, d.path)
}

// choose returns the items whose cell is selected, or says what there is instead.
func choose[T any](items []T, cellOf func(T) table.Cell, chosen *selection, where string) ([]T, error) {
	var present table.Table
	for _, item := range items {
		present = append(present, table.Entry{Cell: cellOf(item)})
	}
	filter, err := chosen.filter(present.Rows())
	if err != nil {
		return nil, err
	}
	if found := slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !filter.Matches(cellOf(item)) }); len(found) > 0 {
		return found, nil
	}
	if len(present) == 0 {
		return nil, fmt.Errorf("%s has no λ* yet; run `lambdatune tune` first", where)
	}
	sameKind := present.Select(table.Filter{PerDirection: chosen.perDirection})
	if len(sameKind) == 0 {
		return nil, otherKind(where)
	}
	return nil, fmt.Errorf("%s has no λ* for this selection: it has %s, at W = %v; `lambdatune tune` adds more", where, describeRows(sameKind.Rows()), sameKind.Weights())
}

func otherKind(where string) error {
	return fmt.Errorf("%s has only studies of the other kind; add or remove --per-direction", where)
}

// source is the flags that say where λ* comes from.
type source struct {
	database
	table string

	// studies is filled by load, if λ* comes from the database.
	studies []studies.Study
	loaded  table.Table
}

func (s *source) defineTable(flags *pflag.FlagSet) {
	flags.Var(one(&s.table, "table", parseWord[string]), "table", "take λ* from an exported CSV or JSON file, published (Appendix F) or builtin (our own run), not from --db")
}

var shippedTables = map[string]func() table.Table{"published": table.Published, "builtin": table.Builtin}

func (s *source) name() string {
	if s.table != "" {
		return "the table " + s.table
	}
	return s.path
}

func (s *source) load(ctx context.Context) (_ table.Table, err error) {
	switch shipped := shippedTables[s.table]; {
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
			c.notef("warning: the study %s has no λ* yet: %s", study.Cell, study.Incomplete())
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

// lambda returns what a --lambda word gives in a cell.
func (s *source) lambda(ctx context.Context, word string, cell table.Cell) (solver.Lambda, error) {
	var from table.Table
	var err error
	if shipped := shippedTables[word]; shipped != nil {
		from, cell.PerDirection = shipped(), false
	} else if word == studies.Tuned {
		from, err = s.load(ctx)
	} else {
		fixed, err := tuner.FixedPolicy(word, cell.W)
		if err != nil {
			return solver.Lambda{}, usagef("--lambda %s: %w", word, err)
		}
		return solver.Both(fixed), nil
	}
	if err != nil {
		return solver.Lambda{}, err
	}
	entry, err := from.Lookup(cell)
	if err != nil {
		return solver.Lambda{}, fmt.Errorf("--lambda %s: %w", word, err)
	}
	return entry.Lambda, nil
}
