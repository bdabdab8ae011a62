package studies

import (
	"cmp"
	_ "embed"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

const schemaVersion = 3

//go:embed schema.sql
var schemaText string

// object is a table or trigger of schema.sql.
type object struct {
	name, sql string
	isTrigger bool
	// since is the first format version that had it.
	since int64
	// The rest is a table's. Its options follow the closing bracket.
	columns     []column
	constraints []string
	options     string
}

type column struct {
	name, definition string
	since            int64
	// earlier is the column's value in a row from before that version, as an expression on the row.
	earlier string
	// hasDefault says that ADD COLUMN gives it that value.
	hasDefault bool
}

// schema returns the objects of schema.sql, whose head gives the rules that this relies on.
var schema = sync.OnceValue(func() (objects []object) {
	statement := regexp.MustCompile(`(?ms)^CREATE (TABLE|TRIGGER) (\w+)[^\n]*\n(.*?)^(?:\)|END)([^\n]*);$`)
	for _, match := range statement.FindAllStringSubmatch(schemaText, -1) {
		o := object{sql: match[0], isTrigger: match[1] == "TRIGGER", name: match[2], since: 1, options: match[4]}
		o.readBody(match[3])
		objects = append(objects, o)
	}
	return objects
})

func (o *object) readBody(body string) {
	since := o.since
	for i, line := range strings.Split(strings.TrimSpace(body), "\n") {
		code, comment, _ := strings.Cut(line, "--")
		code = strings.TrimSuffix(strings.TrimSpace(code), ",")
		name, _, _ := strings.Cut(code, " ")
		switch version, isDate := strings.CutPrefix(comment, " Since version "); {
		case isDate:
			since, _ = strconv.ParseInt(version, 10, 64) // a test holds the dates to the released databases
			if i == 0 {
				o.since = since
			}
		case code == "" || o.isTrigger:
		case name == strings.ToUpper(name):
			o.constraints = append(o.constraints, code)
		default:
			_, earlier, _ := strings.Cut(comment, " earlier: ")
			_, byDefault, _ := strings.Cut(code, " DEFAULT ")
			o.columns = append(o.columns, column{name, code, since, cmp.Or(earlier, byDefault, "NULL"), earlier == ""})
		}
	}
}

// column finds one of ours. SQLite's names have no case.
func (o *object) column(name string) (column, bool) {
	i := slices.IndexFunc(o.columns, func(c column) bool { return strings.EqualFold(c.name, name) })
	if i < 0 {
		return column{}, false
	}
	return o.columns[i], true
}

// valueIn returns the column's value as an expression on a row of some version.
func (c column) valueIn(version int64) string {
	if c.since > version {
		return c.earlier
	}
	return c.name
}

// asCurrent gives, for each earlier version, the start of a query that reads it as if it had been migrated.
// It also hides a user's own tables and columns, which may have the names of later ones of ours.
var asCurrent = sync.OnceValue(func() map[int64]string {
	starts := map[int64]string{}
	for version := int64(1); version < schemaVersion; version++ {
		var views []string
		for _, o := range schema() {
			if !o.isTrigger {
				views = append(views, fmt.Sprintf("%s AS NOT MATERIALIZED (%s)", o.name, o.selectFrom(version)))
			}
		}
		starts[version] = "WITH " + strings.Join(views, ", ") + " "
	}
	return starts
})

func (o *object) selectFrom(version int64) string {
	values, source := make([]string, len(o.columns)), " FROM main."+o.name
	for i, c := range o.columns {
		values[i] = c.valueIn(version) + " AS " + c.name
	}
	if o.since > version {
		source = " WHERE 0"
	}
	return "SELECT " + strings.Join(values, ", ") + source
}

// sqlToken matches a comment, a quoted text or name, a word, or any other character.
var sqlToken = regexp.MustCompile(
	`(?s)--[^\n]*|/\*.*?\*/|(?:'[^']*')+|(?:"[^"]*")+|(?:\x60[^\x60]*\x60)+|\[[^\]]*\]|[\w$[:^ascii:]]+|.`)

// definitions splits a CREATE TABLE statement into its columns and then its constraints, without comments.
func definitions(statement string) (all []string) {
	var current strings.Builder
	depth := 0
	for _, token := range sqlToken.FindAllString(statement, -1) {
		if token == ")" {
			depth--
		}
		switch {
		case token == "," && depth == 1, token == ")" && depth == 0:
			all = append(all, strings.TrimSpace(current.String()))
			current.Reset()
		case strings.HasPrefix(token, "--"), strings.HasPrefix(token, "/*"):
			current.WriteString(" ")
		case depth > 0:
			current.WriteString(token)
		}
		if token == "(" {
			depth++
		}
	}
	return all
}

func sameDefinition(a, b string) bool { return slices.Equal(strings.Fields(a), strings.Fields(b)) }

func quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// renamed returns a statement with another name in the first place that has one.
func renamed(statement, from, to string) string {
	for _, at := range sqlToken.FindAllStringIndex(statement, -1) {
		if strings.EqualFold(strings.Trim(statement[at[0]:at[1]], "\"'`[]"), from) {
			return statement[:at[0]] + quote(to) + statement[at[1]:]
		}
	}
	return statement
}
