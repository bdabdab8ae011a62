package studies

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"net/url"
)

// connector makes a database's connections, with the options that hold at that moment.
type connector struct {
	file    string
	options func() string
}

func (c connector) Connect(context.Context) (driver.Conn, error) {
	// SQLite waits only briefly; retry does the long waiting, and can be interrupted.
	options := c.options() + "&_busy_timeout=100&_foreign_keys=1&_stmt_cache_size=16"
	address := url.URL{Scheme: "file", Path: c.file, RawQuery: options}
	return c.Driver().Open(address.String())
}

func (connector) Driver() driver.Driver { return sqlite }

// connect returns a pool of one connection, which is made when it is first needed.
func connect(file string, options func() string) *sql.DB {
	pool := sql.OpenDB(connector{file, options})
	pool.SetMaxOpenConns(1)
	return pool
}

// disconnect closes the connection, which must be idle. The next statement makes a new one.
func (db *DB) disconnect() {
	db.sql.SetMaxIdleConns(0)
	db.sql.SetMaxIdleConns(1)
}

// usesLog reports whether a database is in write-ahead mode, which SQLite refuses to open under nolock. Reading
// the header ourselves would drop the locks of this process's other connections, as the file is closed.
func usesLog(file string) bool {
	pool := connect(file, func() string { return "mode=ro&nolock=1" })
	defer func() { _ = pool.Close() }()
	_, err := pool.Exec("PRAGMA schema_version")
	return cannotOpen(err)
}
