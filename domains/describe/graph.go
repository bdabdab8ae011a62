package describe

// GraphFiles names the graph of the domain "graph".
type GraphFiles struct {
	// Edges is its file, and Coordinates that of its nodes' places, if there is one.
	Edges, Coordinates string
	// Direction is empty for what the file's format says, which for a plain list is Undirected.
	Direction Direction
	// Columns is empty where the files' own headers and layouts say enough.
	Columns Columns
}

// Columns says how to read the tables of a graph's edges, coordinates and pairs. It is spelled as the
// value of --columns, like "source=A,target=B,cost=C". Where a name comes twice, the later one holds.
type Columns string

// With returns c followed by more.
func (c Columns) With(more Columns) Columns {
	switch {
	case more == "":
		return c
	case c == "" || c == more:
		return more
	}
	return c + "," + more
}

// Direction says whether a line of a graph's file leads one way or both. It is
// spelled as the value of --directed.
type Direction string

// The directions.
const (
	Directed   Direction = "true"
	Undirected Direction = "false"
)
