package grid

import (
	"regexp"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// preamble tells a file's rows from the lines above and between them.
type preamble struct {
	// begun says that the header, if there is one, has passed.
	begun              bool
	isMap, isVersioned bool
}

var (
	versionLine = regexp.MustCompile(`(?i)^"?version\b[\s,;:="]*([^\s,;"]*)[\s,;"]*(\d*)`)
	// bareNumber matches a number that is not part of a name like x1.
	bareNumber = regexp.MustCompile(`(^|[^\pL\d_])\d`)
)

func (p *preamble) add(l describe.Line) (isRow bool, err error) {
	switch {
	case p.isMap || l.Text[0] == '#' || strings.TrimLeft(l.Text, ",;\t ") == "":
		return false, nil
	case p.begun && (l.Text[0]|' ' != 'v' || !p.isVersioned):
		return true, nil
	}
	version := versionLine.FindStringSubmatch(l.Text)
	switch {
	case version != nil && (p.begun && (version[2] != "" || !bareNumber.MatchString(version[1]))):
		return true, nil
	case version != nil &&
		(version[2] != "" && version[2] != "0" || !slices.Contains([]string{"0", "0.0", "1", "1.0"}, version[1])):
		return false, l.Errorf("scenarios of version %q are not supported; use MovingAI's version 1, "+
			"or HOG2's version 0", strings.TrimSpace(version[1]+" "+version[2]))
	case version != nil: // it comes again where files were joined
		p.begun, p.isVersioned = true, true
	case p.begun:
		return true, nil
	case strings.EqualFold(strings.Fields(l.Text)[0], "type"):
		p.isMap = true
	case bareNumber.MatchString(l.Text):
		p.begun = true
		return true, nil
	}
	return false, nil
}
