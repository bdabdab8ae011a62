package terminal

import "github.com/lambdatune/lambdatune/studies/sheet"

// Sweep shows the tables of sweeps.
func (w Width) Sweep(tables []sheet.Sheet) string {
	p := page{width: w}
	for _, t := range tables {
		p.records(gridOf(t), layout{title: t.Title, spare: []string{"needs"}})
	}
	return p.String()
}
