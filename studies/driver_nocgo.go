//go:build !cgo

package studies

import "errors"

var errNoDriver = errors.New("this program was built without cgo, so it lacks SQLite and cannot keep studies; " +
	"install a C compiler and build again with CGO_ENABLED=1 (solve, instances, data, " +
	"and get and export with --table, work without)")

func isBusy(error) bool { return false }

func (*DB) explain(err error) error { return err }
