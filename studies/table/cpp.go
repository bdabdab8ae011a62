package table

import (
	_ "embed"
	"fmt"
	"io"
	"strings"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// Each is a header with no entries; they replace the line entriesMark.
var (
	//go:embed lambda.h
	lambdaHeader string
	//go:embed xbae.h
	xbaeHeader string
	//go:embed parameters.h
	parametersHeader string
)

const entriesMark = "        // The entries go here.\n"

// intoXBAE moves parametersHeader into the namespace of xbaeHeader.
var intoXBAE = strings.NewReplacer(
	"LAMBDATUNE_", "LAMBDATUNE_XBAE_",
	"namespace lambdatune {\n", "namespace lambdatune {\nnamespace xbae {\n",
	"}  // namespace lambdatune\n", "}  // namespace xbae\n}  // namespace lambdatune\n")

// WriteCPP writes the table as a C++ header. WBAE*'s λ are found with lambdatune::find.
// XBAE*'s values, and its rules, are in lambdatune::xbae, since its λ is of no use to
// WBAE*. It refuses values of XBAE* that do not keep the bound. If entries have a solver's
// own parameters, their namespace has a function parameter too.
func (t Table) WriteCPP(w io.Writer) error {
	var lambdaRows, lambdaOwn, xbaeRows, xbaeOwn strings.Builder
	for _, e := range t {
		if e.Tunes != solver.XBAE {
			fields := fmt.Sprintf("%s, %s, %t", e.Lambda.Forward.Padded(), e.Lambda.Backward.Padded(), e.PerDirection)
			lambdaRows.WriteString(e.cppRow(fields))
			lambdaOwn.WriteString(e.cppParameters())
			continue
		}
		params := e.Values().Params(solver.XBAE, e.W).Standard()
		if err := params.Validate(); err != nil {
			return fmt.Errorf("%s: %w", e.Cell, err)
		}
		xbaeRows.WriteString(e.cppRow(xbaeFields(params)))
		xbaeOwn.WriteString(e.cppParameters())
	}
	var parts []string
	add := func(header, rows string) {
		if rows != "" || len(t) == 0 && header == lambdaHeader {
			parts = append(parts, strings.Replace(header, entriesMark, rows, 1))
		}
	}
	add(lambdaHeader, lambdaRows.String())
	add(parametersHeader, lambdaOwn.String())
	add(xbaeHeader, xbaeRows.String())
	add(intoXBAE.Replace(parametersHeader), xbaeOwn.String())
	_, err := io.WriteString(w, strings.Join(parts, "\n"))
	return err
}

// cppParameters returns a line for each of a solver's own parameters.
func (e Entry) cppParameters() (rows string) {
	for _, p := range e.ownParameters() {
		text, number := p.Text(e.Values()), sheet.Fixed(p.Number(e.Values()), -1)
		rows += e.cppRow(fmt.Sprintf("%s, %s, %s", cString(p.Name), cString(text), number))
	}
	return rows
}

// cppRow returns the line that initialises an Entry: the cell, and then fields.
func (e Entry) cppRow(fields string) string {
	remark := ""
	if e.Origin != nil && e.Origin.Incomplete != "" {
		remark = "  // from an incomplete study"
	}
	if basis := e.Origin.Basis(); basis != "" {
		remark += "  // rests on " + basis
	}
	if setup := e.Origin.setup(); setup != "" {
		remark += "  // " + cString(setup)
	}
	if e.Label != "" {
		remark += "  // label " + cString(e.Label)
	}
	return fmt.Sprintf("        {%s, %s, %s, %s, %s},%s\n",
		cString(e.Domain), cString(e.Size), cString(e.Heuristic), e.W, fields, remark)
}

func xbaeFields(p solver.Params) string {
	lambda, s := p.Lambda.Forward, p.Shape
	return fmt.Sprintf("%s, %s, %s, %s, Turn::%s, {%d, %d, %d, %d, %d}",
		lambda.Padded(), s.Gamma.Padded(), s.Omega.Padded(),
		s.Share.Padded(), s.Turn, p.W, lambda, s.Gamma, s.Omega, s.Share)
}

// cString escapes question marks too, since two of them start a trigraph.
func cString(text string) string {
	var literal strings.Builder
	for _, b := range []byte(text) {
		if b < ' ' || b > '~' || strings.IndexByte(`"\?`, b) >= 0 {
			fmt.Fprintf(&literal, `\%03o`, b)
		} else {
			literal.WriteByte(b)
		}
	}
	return `"` + literal.String() + `"`
}
