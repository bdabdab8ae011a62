package terminal

import (
	"cmp"
	"slices"
	"strings"
)

// cross adds a table with a column per W. It loses nothing: if too wide, it is turned
// on its side, divided by rows, or continued below.
func (p *page) cross(title string, g grid) {
	heading, shown := g.hoist(title, append(slices.Clip(rowColumns), "label"))
	first := slices.IndexFunc(shown, column.isWeight)
	if first < 0 {
		return
	}
	names, weights := shown[:first], shown[first:]
	parts := g.split(append(slices.Clip(rowColumns), "label"))
	turned := transposed(names, weights)
	switch hasValues := names.index("value") >= 0; {
	case shown.width() <= p.width:
		p.add(heading, slices.Concat(withoutRepeats(names), weights).lines()...)
	case len(parts) > 1 && (hasValues || names.width() > p.width/2):
		for _, part := range parts {
			p.cross(title, part)
		}
	case turned.width() <= p.width:
		p.add(heading, turned.lines()...)
	default:
		for _, band := range p.bands(names, weights) {
			p.add(heading, p.squeezed(band).lines()...)
			heading = ""
		}
	}
}

// withoutRepeats names a row of Appendix F once, where it has a line per value.
func withoutRepeats(names grid) grid {
	last := names.index("value")
	if last < 0 {
		return names
	}
	sparse := slices.Clone(names)
	for i := range last {
		sparse[i].cells = slices.Clone(names[i].cells)
		for at := 1; at < names.height(); at++ {
			if slices.Equal(names[:last].row(at), names[:last].row(at-1)) {
				sparse[i].cells[at] = ""
			}
		}
	}
	return sparse
}

// transposed returns a table with a line per W.
func transposed(names, weights grid) grid {
	turned := grid{{name: "W", right: true}}
	for _, c := range weights {
		turned[0].cells = append(turned[0].cells, strings.TrimPrefix(c.name, "W="))
	}
	for at := range weights.height() {
		name := strings.Join(strings.Fields(strings.Join(names.row(at), " ")), " ")
		turned = append(turned, column{name: cmp.Or(name, "λ"), cells: weights.row(at), right: true})
	}
	return turned
}

// bands divides the weights evenly between the fewest tables that fit.
func (p *page) bands(names, weights grid) []grid {
	for count := 2; ; count++ {
		var bands []grid
		for some := range slices.Chunk(weights, (len(weights)+count-1)/count) {
			bands = append(bands, slices.Concat(names, some))
		}
		if count >= len(weights) || !slices.ContainsFunc(bands, func(band grid) bool { return band.width() > p.width }) {
			return bands
		}
	}
}
