package grid

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// pile is a map's pairs, not loaded until one of them is wanted.
type pile func() (*pairs, error)

func deckOfMaps(source *describe.Source) (describe.Deck, error) {
	piles, err := describe.Cached(source.Cache, "maps in "+source.Maps, loader{source}.piles)
	return deck(piles, loader{source}.between), err
}

// deckOfLoneMap knows a lone map by its being the very file that the route came from.
func deckOfLoneMap(source *describe.Source, path string, first describe.Puzzle) describe.Deck {
	route, ok := first.(Route)
	if !ok || route.Map.name != path {
		return nil
	}
	likeFirst := func(m *Map, start, goal Point) Route {
		return Route{Map: m, Start: start, Goal: goal, Diagonal: route.Diagonal, Moves: route.Moves}
	}
	return deck([]pile{func() (*pairs, error) { return loader{source}.pairsOf(route.Map) }}, likeFirst)
}

// piles checks every map in l.Maps, and keeps none of them. It orders them by
// content and takes copies once, so that names and folders change no draw.
func (l loader) piles() ([]pile, error) {
	files, err := l.mapFiles()
	if err != nil {
		return nil, err
	}
	paths := map[string]string{}
	for _, path := range slices.Backward(files) {
		m, err := l.readMap(path, path)
		if err != nil {
			return nil, fmt.Errorf("a map in --maps cannot be used: %w", err)
		}
		paths[m.digest] = path
	}
	var piles []pile
	for _, digest := range slices.Sorted(maps.Keys(paths)) {
		piles = append(piles, func() (*pairs, error) {
			m, err := l.mapFile(paths[digest])
			if err != nil {
				return nil, err
			}
			return l.pairsOf(m)
		})
	}
	return piles, nil
}

func (l loader) mapFiles() ([]string, error) {
	const wayOut = "name a MovingAI map, or a folder of .map or .map.gz files, with --maps"
	if l.Maps == "" {
		return nil, errors.New("random instances of grid need maps to be drawn from; " + wayOut)
	}
	if _, err := os.Stat(l.Maps); err != nil {
		return nil, fmt.Errorf("the maps cannot be read: %w; %s", err, wayOut)
	}
	files, isFolder, err := l.OwnFiles(l.Maps)
	if err != nil && !errors.Is(err, describe.ErrNoFiles) {
		return nil, err
	}
	isOther := func(file string) bool { return isFolder && !describe.EndsIn(file, ".map") }
	files = slices.DeleteFunc(files, isOther)
	if len(files) == 0 {
		return nil, fmt.Errorf("there is no map in %s; %s", l.Maps, wayOut)
	}
	return files, nil
}

func (l loader) pairsOf(m *Map) (*pairs, error) {
	return describe.Cached(l.Cache, "pairs of "+m.name, func() (*pairs, error) {
		const runBytes, stretchBytes = 8, 64
		stretches := m.countStretches()
		needed := connectivityBytes*int64(m.cells()) + stretchBytes*stretches
		if err := l.Memory.Check("the pairs of "+m.name, needed); err != nil {
			return nil, err
		}
		l.Memory.Hold("pairs of "+m.name, runBytes*stretches)
		return newPairs(m), nil
	})
}

// deck deals a map that has pairs left, then one of those, then its direction, all uniformly.
func deck(piles []pile, between func(m *Map, start, goal Point) Route) describe.Deck {
	return func(random describe.Stream, take func(describe.Puzzle) bool) error {
		type hand struct {
			load pile
			*pairs
			shuffle
		}
		hands := make([]hand, len(piles))
		for i, load := range piles {
			hands[i].load = load
		}
		for len(hands) > 0 {
			i := random.Below(len(hands))
			h := &hands[i]
			if h.pairs == nil {
				var err error
				if h.pairs, err = h.load(); err != nil {
					return err
				}
				h.shuffle = shuffle{h.count, map[int]int{}}
			}
			if h.left == 0 {
				hands = slices.Delete(hands, i, i+1)
				continue
			}
			start, goal := h.at(h.next(random))
			if random.Below(2) == 1 {
				start, goal = goal, start
			}
			if !take(between(h.Map, start, goal)) {
				break
			}
		}
		return nil
	}
}

// shuffle is Fisher and Yates's, of the numbers below left. It stores only those
// that are out of place.
type shuffle struct {
	left  int
	moved map[int]int
}

func (s *shuffle) next(random describe.Stream) int {
	place := random.Below(s.left)
	number := s.numberAt(place)
	s.left--
	s.moved[place] = s.numberAt(s.left)
	return number
}

func (s *shuffle) numberAt(place int) int {
	if number, ok := s.moved[place]; ok {
		return number
	}
	return place
}
