// Package latex keeps text from being read as LaTeX.
package latex

import "strings"

var escapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
	"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	`"`, `\texttt{\char34}`, "`", `\textasciigrave{}`, "--", "-{}-", "[", "{[}", "*", "{*}",
	"λ", `$\lambda$`, "²", `$^2$`, "–", "--", "∞", `$\infty$`,
	"≥", `$\geq$`, "γ", `$\gamma$`, "ω", `$\omega$`)

// Escape returns what prints as a line of text, with no package, also at the start of a table's row.
func Escape(text string) string { return escapes.Replace(text) }
