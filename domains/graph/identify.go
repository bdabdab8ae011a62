package graph

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

func identify(source *describe.Source) (describe.Identity, error) {
	a, err := load(source)
	if err != nil {
		return describe.Identity{}, err
	}
	if source.Size != "" && source.Size != a.key {
		return describe.Identity{}, fmt.Errorf("%s is the graph %s, not %s: it has changed, or is read with other "+
			"--columns or --directed; name the right file with --graph, or tune this one",
			a.file, a.key, source.Size)
	}
	other := strings.TrimSuffix(a.key, directedSuffix)
	if !a.directed {
		other += directedSuffix
	}
	identity := describe.Identity{
		Size: a.key, Notes: slices.Concat(a.notes, cmp.Or(a.plane, &plane{}).notes), Heuristic: a.usualHeuristic(),
	}
	if source.Graph.Direction == "" {
		identity.OtherReading = other
	}
	return identity, nil
}
