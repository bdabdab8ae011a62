package grid

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
)

// routeRow is a row of a scenario or of a list of pairs.
type routeRow struct {
	mapName       string
	sized         bool
	width, height int
	start, goal   Point
	optimum       describe.Optimum
}

// parseScenarioRow reads: bucket, map, width, height, start, goal, optimum.
func parseScenarioRow(l describe.Line) (routeRow, error) { return parseRowWith(l, 2) }

// parseOldRow reads HOG2's version 0, which has no width and height.
func parseOldRow(l describe.Line) (routeRow, error) { return parseRowWith(l, 0) }

// parseRowWith reads a row that has so many numbers for the map's size.
func parseRowWith(l describe.Line, sizes int) (routeRow, error) {
	afterMap := sizes + 5
	fields := scenarioFields(l.Text)
	malformed := func() (routeRow, error) {
		if sizes == 0 {
			return routeRow{}, l.Errorf("%s is not a row of a scenario of version 0, as the first is: "+
				"bucket, map, start x y, goal x y, length", l.Excerpt())
		}
		return routeRow{}, l.Errorf("%s is not a row of a MovingAI scenario: bucket, map, width, height, start x y, "+
			"goal x y, length", l.Excerpt())
	}
	if len(fields) < 2+afterMap || sizes == 0 && (!isWhole(fields[0]) || isWhole(fields[len(fields)-afterMap-1])) {
		return malformed()
	}
	tail := fields[len(fields)-afterMap:]
	n, ok := wholeNumbers(tail[:afterMap-1])
	length := strings.Replace(tail[afterMap-1], ",", ".", 1)
	cost, err := strconv.ParseFloat(length, 64)
	if !ok || err != nil || !(cost >= 0) || math.IsInf(cost, 0) {
		return malformed()
	}
	if sizes == 0 {
		n = slices.Insert(n, 0, 0, 0)
	}
	// Lengths are cut to their last digit, or to six significant ones.
	tolerance := 1e-5 * cost
	if _, decimals, found := strings.Cut(length, "."); found {
		tolerance = max(tolerance, math.Pow10(-len(decimals)))
	}
	return routeRow{
		mapName: strings.Join(fields[1:len(fields)-afterMap], " "), sized: sizes > 0, width: n[0], height: n[1],
		start: Point{X: n[2], Y: n[3]}, goal: Point{X: n[4], Y: n[5]},
		optimum: describe.Optimum{Cost: cost, Tolerance: tolerance},
	}, nil
}

// scenarioFields splits at spaces, or where a spreadsheet has saved the row, at its separator.
func scenarioFields(text string) []string {
	for _, separator := range []string{";", ","} {
		if strings.Count(text, separator) >= 6 {
			text = strings.ReplaceAll(text, separator, " ")
			break
		}
	}
	fields := strings.Fields(text)
	for i, field := range fields {
		fields[i] = strings.Trim(field, `"`)
	}
	return fields
}

var pairPattern = regexp.MustCompile(strings.NewReplacer("NUMBER", `"?(\d+)(?:\.0+)?"?`, "GAP", `\s\pZ,;`).Replace(
	`^"?(.+?)"?[GAP:]+\(?NUMBER[GAP]+NUMBER\)?(?:[GAP]*(?:->|-)?[GAP]*\(|[GAP]+)NUMBER[GAP]+NUMBER\)?[GAP]*$`))

// parsePair reads "map x y x y" or "map: (x, y)-(x, y)".
func parsePair(l describe.Line) (routeRow, error) {
	if match := pairPattern.FindStringSubmatch(strings.TrimSuffix(l.Text, `"`)); match != nil {
		if n, ok := wholeNumbers(match[2:]); ok {
			return routeRow{mapName: match[1], start: Point{X: n[0], Y: n[1]}, goal: Point{X: n[2], Y: n[3]}}, nil
		}
	}
	return routeRow{}, l.Errorf("%s is not a grid instance; write MAP X Y X Y, or a scenario's row: "+
		"BUCKET MAP WIDTH HEIGHT X Y X Y LENGTH", l.Excerpt())
}

func isWhole(field string) bool {
	_, err := strconv.Atoi(field)
	return err == nil
}

func wholeNumbers(fields []string) ([]int, bool) {
	numbers := make([]int, len(fields))
	for i, field := range fields {
		var err error
		if numbers[i], err = strconv.Atoi(strings.TrimSuffix(field, ".0")); err != nil {
			return nil, false
		}
	}
	return numbers, true
}
