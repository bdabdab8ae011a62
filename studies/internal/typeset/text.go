package typeset

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/lambdatune/lambdatune/studies/internal/latex"
	"github.com/lambdatune/lambdatune/studies/sheet"
)

// text is the content of a cell or a heading.
type text struct {
	// plain is how it reads in a CSV.
	plain, tex string
	// width is an upper estimate, in em.
	width float64
}

// widestText is the width, in em, at which a user's text is wrapped.
const widestText = 16

// literal returns text that prints as it is, whoever wrote it.
func literal(plain string) text {
	printed := printable(plain)
	t := text{plain, escape(printed), widthOf(printed)}
	if t.width <= widestText {
		return t
	}
	// A name need not have a space, so a line may end after any letter.
	var letters []string
	for _, r := range printed {
		letters = append(letters, escape(string(r)))
	}
	t.width = widestText
	t.tex = fmt.Sprintf(`\parbox[t]{%dem}{\raggedright %s\strut}`, widestText, strings.Join(letters, `\hspace{0pt}`))
	return t
}

// formula returns our own text, which looks like plain.
func formula(plain, tex string) text { return text{plain, tex, widthOf(plain)} }

func join(parts ...text) (whole text) {
	for _, part := range parts {
		whole = text{whole.plain + part.plain, whole.tex + part.tex, whole.width + part.width}
	}
	return whole
}

func (t text) bold() text {
	const wider = 1.16
	return text{t.plain, `\textbf{` + t.tex + "}", t.width * wider}
}

// beyondASCII are the other letters that pdfLaTeX prints with no package, or that escape makes it print.
const beyondASCII = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ" +
	"čćěłńřśšžźżőűğşČĆŁŘŚŠŽŻ²–αβγδελμω×≥"

var symbols = strings.NewReplacer(
	"α", `$\alpha$`, "β", `$\beta$`, "δ", `$\delta$`, "ε", `$\varepsilon$`, "μ", `$\mu$`,
	"×", `$\times$`, "''", "'{}'")

func escape(printed string) string { return symbols.Replace(latex.Escape(printed)) }

// printable gives a letter that would stop pdfLaTeX by its code point.
func printable(plain string) string {
	var printed strings.Builder
	for _, r := range sheet.OneLine(plain) {
		if r <= unicode.MaxASCII || strings.ContainsRune(beyondASCII, r) {
			printed.WriteRune(r)
		} else {
			fmt.Fprintf(&printed, "(%U)", r)
		}
	}
	return printed.String()
}

// widthOf goes by Computer Modern at 7 points, which is wider for its size than the usual fonts of papers.
func widthOf(printed string) (em float64) {
	for _, r := range printed {
		switch {
		case strings.ContainsRune(".,:;'!il", r):
			em += 0.33
		case strings.ContainsRune(" -()[]fjrst", r):
			em += 0.46
		case unicode.IsDigit(r) || strings.ContainsRune("*/²–?", r):
			em += 0.57
		case strings.ContainsRune("WÆ", r):
			em += 1.16
		case r == 'M':
			em += 1.03
		case unicode.IsLower(r) && !strings.ContainsRune("mwæω", r):
			em += 0.67
		case unicode.IsUpper(r):
			em += 0.89
		default:
			em += 0.95
		}
	}
	return em
}
