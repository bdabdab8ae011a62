package main

import (
	"context"
	"errors"

	"github.com/spf13/pflag"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/table"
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
