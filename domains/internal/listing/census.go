package listing

import (
	"strings"
	"unicode"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// census counts the instances of files without keeping them, so that a set that is
// too large is refused before memory is spent on it.
type census struct {
	notation *Notation
	shape    Shape
	name     string
	// instances is exact where each has as many lines, and otherwise too low.
	instances int
	// bytes is the most that reading keeps alive.
	bytes int64
}

func (c *census) add(source *describe.Source, path string) error {
	var head []row
	var beat rhythm
	rows, heading := 0, ""
	count := func() int { return c.instances + (rows-beat.skip)/beat.stride }
	size, err := source.Scan(path, func(l describe.Line) error {
		if err := c.notation.check(l); err != nil {
			return err
		}
		switch {
		case rows < headRows:
			if r := c.notation.parseLine(l, nil); !r.isEmpty() {
				head, rows = append(head, r), rows+1
			}
			if rows == headRows {
				if beat = c.notation.rhythmOf(head, c.shape); beat.plain && beat.skip > 0 {
					heading = head[beat.skip-1].Text
				}
			}
		case l.Text != heading && !isComment(l.Text) && strings.ContainsFunc(l.Text, isAlphanumeric):
			if rows++; beat.stride > 0 && count() > describe.MaxInstances {
				return describe.TooMany(c.name)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	before := c.instances
	switch {
	case beat.stride > 0:
		c.instances = count()
	case rows < headRows:
		l := listing{notation: c.notation, shape: c.shape}
		_ = l.find(head, describe.Layout{}) // reading reports the error
		c.instances += len(l.rows)
	}
	if c.instances > describe.MaxInstances {
		return describe.TooMany(c.name)
	}
	// A number takes at least two bytes as text, one in a puzzle, and eight in a row.
	const rowBytes = 400
	c.bytes += size*3/2 + int64(c.instances-before)*describe.InstanceBytes + int64(len(head)*rowBytes)
	if !beat.plain {
		c.bytes += size*8 + int64((rows-len(head))*rowBytes)
	}
	return nil
}

// check refuses a line that no layout of the file could make right.
func (n *Notation) check(l describe.Line) error {
	if len(l.Text) > describe.MaxLineLength {
		return l.TooLong("write one instance a line")
	}
	if n.Refuse == nil || isComment(l.Text) {
		return nil
	}
	if err := n.Refuse(withoutComment(l.Text)); err != nil {
		return l.Errorf("%w", err)
	}
	return nil
}

func isAlphanumeric(r rune) bool { return unicode.IsDigit(r) || unicode.IsLetter(r) }
