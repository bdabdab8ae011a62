package main

import (
	"context"
	"errors"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/tuner/internal/selection"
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
	flags.BoolVar(&d.sharedDisk, "shared-disk", false, "make the database safe on a network disk, but slower")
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

// sourceFlags is the flags that say where tuned values come from.
type sourceFlags struct {
	database
	table string
	// interpolate is nil in a command that has no such flag.
	interpolate *bool
}

func (s *sourceFlags) defineTable(flags *pflag.FlagSet) {
	flags.Var(one(&s.table, "table", parseWord[string]), "table",
		"take the tuned values from a table, not from --db: builtin (those we ship), published (the paper's "+
			"Appendix F), or a CSV or JSON file from export")
}

func (s *sourceFlags) defineInterpolate(flags *pflag.FlagSet) {
	s.interpolate = flags.Bool("interpolate", false, "for a W that was not tuned, blend the two nearest that were")
}

func (s *sourceFlags) source(c console) *selection.Source {
	source := &selection.Source{DB: s.path, Table: s.table, Say: c.note}
	if s.interpolate != nil {
		source.Interpolation = selection.SuggestInterpolation
		if *s.interpolate {
			source.Interpolation = selection.Interpolate
		}
	}
	return source
}
