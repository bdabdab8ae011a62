package graph

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// choices is what --columns says. Whatever it leaves open, the files decide.
type choices struct {
	// columns has a column's name, its number from 1, or none.
	columns map[role]string
	// The rest is about the file of edges alone, and zero where it was not given.
	firstLine          int
	separator, decimal byte
	// closed is the least cost that stands for no arc.
	closed float64
}

// none is the column of a role that is to be left unfilled.
const none = "none"

var (
	separators   = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', "bar": '|', "blank": ' '}
	decimalMarks = map[string]byte{"point": '.', "comma": ','}
)

// CheckColumns returns an error if a value of --columns makes no sense, whatever the files.
func CheckColumns(columns describe.Columns) error {
	_, err := parseChoices(columns)
	return err
}

func parseChoices(columns describe.Columns) (choices, error) {
	c := choices{columns: map[role]string{}}
	if columns == "" {
		return c, nil
	}
	for item := range strings.SplitSeq(string(columns), ",") {
		name, value, _ := strings.Cut(item, "=")
		if value = strings.TrimSpace(value); value == "" {
			return c, fmt.Errorf("%q is not NAME=VALUE; write it like source=A,target=B,cost=C, "+
				"and give a column by its number if its name has a comma", item)
		}
		if err := c.set(strings.TrimSpace(name), value); err != nil {
			return c, fmt.Errorf("%q: %w", item, err)
		}
	}
	return c, nil
}

func (c *choices) set(name, value string) (err error) {
	switch name {
	case "first-line":
		if c.firstLine, err = strconv.Atoi(value); err != nil || c.firstLine < 1 {
			return errors.New("give the number of the first edge's line, from 1")
		}
	case "separator":
		c.separator, err = oneOf(separators, value)
	case "decimal":
		c.decimal, err = oneOf(decimalMarks, value)
	case "closed":
		if c.closed, err = number([]byte(value)); err != nil || c.closed <= 0 {
			return errors.New("give the cost, above 0, that marks a closed road")
		}
	default:
		return c.setColumn(role(name), value)
	}
	return err
}

func (c *choices) setColumn(r role, column string) error {
	place, err := strconv.Atoi(column)
	switch {
	case usualNames[r] == nil:
		return errors.New("choose source, target, cost, reverse-cost or one-way for edges; node, x or y for " +
			"coordinates; start, goal or optimum for pairs; or first-line, separator, decimal or closed")
	case err == nil && place < 1:
		return errors.New("columns are counted from 1")
	case column == none && !r.isOptional():
		return errors.New("this column is needed; give its name or number")
	}
	c.columns[r] = column
	return nil
}

func oneOf(known map[string]byte, word string) (byte, error) {
	if value, ok := known[word]; ok {
		return value, nil
	}
	return 0, fmt.Errorf("choose one of %s", strings.Join(slices.Sorted(maps.Keys(known)), ", "))
}

// namesFor returns the names, in a plain spelling, that the user has given to the columns of some roles.
func (c choices) namesFor(roles []role) (names []string) {
	for _, r := range roles {
		if column := c.columns[r]; column != "" && column != none && !isWholeNumber(column) {
			names = append(names, plainName(column))
		}
	}
	return names
}
