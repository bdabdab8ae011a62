package grid

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// terrains maps MovingAI's letters, in either case, to 1 + their terrain. Swamp
// can be entered and left like free ground.
var terrains = func() (table [256]Terrain) {
	for terrain, letters := range []string{Blocked: "@OoTt", Land: ".GgSs", Water: "Ww"} {
		for _, letter := range letters {
			table[letter] = 1 + Terrain(terrain)
		}
	}
	return table
}()

// parseMap reads a MovingAI map. It allocates only once the rows bear the header out.
func parseMap(name string, doc describe.Document) (*Map, error) {
	lines := doc.Lines()
	width, height, rows, err := parseMapHeader(doc.Name, lines)
	if err != nil {
		return nil, err
	}
	if len(rows) != height {
		return nil, fmt.Errorf("%s: the header gives a height of %d, but %d rows follow; correct one of them",
			doc.Name, height, len(rows))
	}
	for _, row := range rows {
		if len(row.Text) != width {
			return nil, row.Errorf("the header gives a width of %d, but this row has %d cells; correct one of them",
				width, len(row.Text))
		}
	}
	return newMap(name, width, height, func(y int, kinds []byte) error {
		if x := translate(kinds, rows[y].Text); x < width {
			return rows[y].Errorf("unknown terrain %q in column %d; a map has . "+
				"G S (free), @ O T (blocked) and W (water)", rows[y].Text[x], x+1)
		}
		return nil
	})
}

// translate writes the terrain of letters up to the first unknown one, and returns how many it wrote.
func translate(kinds []byte, letters string) int {
	kinds = kinds[:len(letters)]
	for x := range len(letters) {
		known := terrains[letters[x]]
		if known == 0 {
			return x
		}
		kinds[x] = byte(known - 1)
	}
	return len(letters)
}

var errNoRows = errors.New(`it has no line "map"`)

func parseMapHeader(file string, lines []describe.Line) (width, height int, rows []describe.Line, err error) {
	for i, l := range lines {
		words := append(strings.Fields(strings.ToLower(l.Text)), "")
		switch key, value := words[0], words[1]; {
		case key == "type" && value != "octile":
			return 0, 0, nil, l.Errorf("maps of type %q are not supported; use a MovingAI map of type octile", value)
		case key == "type":
		case len(words) > 3 && isWhole(words[2]):
			err = strconv.ErrSyntax
		case key == "width":
			width, err = strconv.Atoi(value)
		case key == "height":
			height, err = strconv.Atoi(value)
		case key == "map":
			if err := CheckSize(width, height); err != nil {
				return 0, 0, nil, l.Errorf("%w", err)
			}
			return width, height, lines[i+1:], nil
		default:
			err = strconv.ErrSyntax
		}
		if err != nil {
			return 0, 0, nil, l.Errorf("%s is not part of a map's header: type octile, height N, width N, map",
				l.Excerpt())
		}
	}
	return 0, 0, nil, fmt.Errorf("%s is not a MovingAI map: %w", file, errNoRows)
}

// mapHeader checks a map's header while its lines are scanned.
type mapHeader struct {
	lines []describe.Line
	ended bool
}

func (h *mapHeader) add(l describe.Line) error {
	const longest = 16
	if h.ended || len(h.lines) == longest {
		return nil
	}
	h.lines, h.ended = append(h.lines, l), strings.EqualFold(strings.Fields(l.Text)[0], "map")
	if _, _, _, err := parseMapHeader(l.File, h.lines); !errors.Is(err, errNoRows) {
		return err
	}
	return nil
}
