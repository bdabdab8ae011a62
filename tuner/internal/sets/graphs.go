package sets

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/studies/sheet"
	"github.com/lambdatune/lambdatune/studies/table"
)

// misreader is the one release that misread some graph files.
const misreader = "0.2.0"

// ErrReadDifferently marks a study on a graph that its file no longer gives, where the reader may be why.
var ErrReadDifferently = errors.New("is now read differently")

// identified is what came of reading a graph's edges.
type identified struct {
	describe.Identity
	err error
}

// identifyGraph reads the edges alone, which give a graph its size, and even a bad file only once.
func (c *Catalog) identifyGraph(files describe.GraphFiles) identified {
	files.Coordinates = ""
	graph, known := c.graphs[files]
	if !known {
		c.use(setKey{Reading: Reading{Graph: files}})
		graph.Identity, graph.err = c.loader.Identify(domains.Graph)
		if c.graphs == nil {
			c.graphs = map[describe.GraphFiles]identified{}
		}
		c.graphs[files] = graph
	}
	return graph
}

// GraphSizeIn is tuner.Sets.GraphSizeIn.
func (c *Catalog) GraphSizeIn(stored table.Table) (size string, err error) {
	has := func(size string) bool {
		return size != "" && slices.ContainsFunc(stored, func(e table.Entry) bool { return e.Size == size })
	}
	plain := c.identifyGraph(c.Reading.Graph)
	if has(plain.Size) {
		return plain.Size, nil
	}
	var sizes []string
	var misread error
	for _, entry := range stored {
		tuned, err := c.keyOf(entry, Reading{})
		if err != nil || !isOfGraph(entry) {
			continue
		}
		key, _ := c.keyOf(entry, c.Reading) // the stored flags have passed
		switch {
		case slices.Contains(sizes, entry.Size):
		case c.identifyGraph(key.Graph).Size == entry.Size:
			sizes = append(sizes, entry.Size)
		case tuned.Graph.Edges == key.Graph.Edges || entry.Size == plain.OtherReading:
			misread = cmp.Or(misread, c.checkReader(entry, key))
		}
	}
	switch {
	case len(sizes) > 1:
		return "", fmt.Errorf("%s was tuned in several readings, as %s; choose one with its --columns or --directed",
			c.Reading.Graph.Edges, strings.Join(sizes, " and "))
	case len(sizes) == 1:
		return sizes[0], nil
	case misread != nil:
		return "", misread
	case has(plain.OtherReading): // in a table that has no flags
		return plain.OtherReading, nil
	}
	return plain.Size, plain.err
}

func isOfGraph(entry table.Entry) bool {
	return entry.Domain == string(domains.Graph) && entry.HasBuiltInDomain() && entry.Origin != nil
}

// mayBeMisread reports whether key reads an entry's graph as its study was told to, and the misreader did that.
func (c *Catalog) mayBeMisread(entry table.Entry, key setKey) bool {
	tuned, err := c.keyOf(entry, Reading{})
	return err == nil && isOfGraph(entry) && entry.Origin.Program == misreader &&
		tuned.Graph.Direction == key.Graph.Direction && tuned.Graph.Columns == key.Graph.Columns
}

// isRefusal reports whether reading some files failed for what they contain. Empty paths are passed over.
func isRefusal(err error, paths ...string) bool {
	cannotOpen := func(path string) bool {
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() { // to open a pipe is to wait
			return path != ""
		}
		file, err := os.Open(path)
		return err != nil || file.Close() != nil
	}
	return err != nil && !errors.Is(err, instances.ErrMemory) && !slices.ContainsFunc(paths, cannotOpen)
}

// checkReader fails with ErrReadDifferently if the misreader made an entry, and its file now gives another
// graph or none. A study keeps no hash of the file's text, so only another direction rules out an edit.
func (c *Catalog) checkReader(entry table.Entry, key setKey) error {
	if key.Graph.Edges == "" || !c.mayBeMisread(entry, key) {
		return nil
	}
	var found string
	switch now := c.identifyGraph(key.Graph); {
	case isRefusal(now.err, key.Graph.Edges):
		found = fmt.Sprintf(", unless it has changed: it is refused (%v)", now.err)
	case now.err != nil || now.Size == entry.Size:
		return nil
	case now.OtherReading == entry.Size:
		found = fmt.Sprintf(": it is the graph %s, in the direction that it states", now.Size)
	default:
		found = fmt.Sprintf(", unless it has changed: it is the graph %s", now.Size)
	}
	return fmt.Errorf("%s %w than when lambdatune %s tuned it as %s%s; tune again on it. "+
		"The old studies are kept: %s in place of --graph selects them, as for export or remove",
		key.Graph.Edges, ErrReadDifferently, misreader, entry.Size, found, sheet.ShellLine("--size", entry.Size))
}

// checkGraph fails, or warns, if key does not give what an entry's study was tuned on. Coordinates and
// pairs are no part of a graph's size, but they are of the instances, so the tuning set tells.
func (c *Catalog) checkGraph(entry table.Entry, key setKey) error {
	tuned, err := c.keyOf(entry, Reading{})
	if err := cmp.Or(err, c.checkReader(entry, key)); err != nil || !isOfGraph(entry) {
		return err
	}
	mayBeMisread := c.mayBeMisread(entry, key) && tuned.Graph.Coordinates == key.Graph.Coordinates
	if entry.Origin.Fingerprint == "" || tuned.Graph.Coordinates == "" && !mayBeMisread {
		return nil
	}
	key.spec = instances.Spec(entry.Origin.TuningSet)
	pairs, _ := missingFile(key.spec)
	files := strings.Join(slices.DeleteFunc([]string{key.Graph.Coordinates, pairs}, isEmpty), " or ")
	tuning, err := c.load(key)
	differs := err == nil && tuning.Fingerprint() != entry.Origin.Fingerprint
	switch {
	case mayBeMisread && files != "" && (differs || isRefusal(err, key.Graph.Edges, key.Graph.Coordinates, pairs)):
		misread := fmt.Errorf("%s %w than when lambdatune %s tuned %s, unless it has changed; "+
			"tune again, under a --label", files, ErrReadDifferently, misreader, entry.Cell)
		if differs && pairs == "" {
			return misread
		}
		c.Sayf("warning: %v", misread)
	case !differs || tuned.Graph.Coordinates == "":
		// A set that cannot be loaded is for the caller to report, if it needs that one.
	case pairs != "":
		c.Sayf("warning: %s: %s or %s is not as it was tuned on", entry.Cell, key.Graph.Coordinates, key.spec)
	default:
		return fmt.Errorf("%s has other coordinates than %s was tuned with; name the right file with --coordinates, "+
			"or tune these under a --label", key.Graph.Coordinates, entry.Cell)
	}
	return nil
}

func isEmpty(path string) bool { return path == "" }
