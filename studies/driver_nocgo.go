//go:build !cgo

package studies

import (
	"database/sql/driver"
	"errors"
)

var errNoDriver = errors.New("this program was built without cgo, so it lacks SQLite and cannot keep studies; " +
	"install a C compiler and build again with CGO_ENABLED=1 (solve, instances, data, " +
	"and get and export with --table, work without)")

var sqlite driver.Driver

func isBusy(error) bool { return false }

func cannotOpen(error) bool { return false }

func (*DB) explain(err error) error { return err }
