package main

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

// contest is a cell, as the command line spells it.
type contest struct{ domain, heuristic, w string }

func (c contest) String() string { return c.domain + " " + c.heuristic + " W=" + c.w }

// flags starts with a space, and ends with none.
func (c contest) flags() string {
	return fmt.Sprintf(" --domain %s --heuristic %s -w %s", c.domain, c.heuristic, c.w)
}

func cellFlags(cell table.Cell) string {
	return contest{cell.Domain, cell.Heuristic, cell.W.String()}.flags()
}

// tuneCell has the program tune a cell, on a database in the output folder.
func (l *lab) tuneCell(ctx context.Context, c contest, k kind.Kind, file, flags string) (studies.Study, error) {
	path := filepath.Join(l.out, file)
	entries, _, err := l.lambdatune(ctx, "tune"+c.flags()+" "+flags, append(k.Flags(), "--db", path)...)
	if err != nil {
		return studies.Study{}, err
	}
	all, err := studies.ReadAll(ctx, path)
	if err != nil {
		return studies.Study{}, err
	}
	for _, study := range all {
		if study.Kind() == k && study.Domain == c.domain && study.Heuristic == c.heuristic && study.W.String() == entries[0]["w"] {
			return study, nil
		}
	}
	return studies.Study{}, fmt.Errorf("%s was not stored", c)
}
