package studies

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"math"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
)

// TestScores is the scores of one cell on one test set, with what finds their searches.
type TestScores struct {
	Scores []Score
	// Instances are the test set's, in order.
	Instances []InstanceID
	// Runner is the [Setting.Runner] of the searches.
	Runner string
}

// SaveTest stores a test's scores in place of the same contenders' earlier ones. An earlier
// one stays if it has its study's tuned values and the new one has not, or if it has the
// same values and says more. Every stored score of the test is then compared with the stored
// reference, from their searches, or has no ratio if those are not known.
func (db *DB) SaveTest(ctx context.Context, test TestScores) error {
	scores := make([]storedScore, len(test.Scores))
	for i, s := range test.Scores {
		if len(test.Instances) > 0 && (s.testSet() != test.Scores[0].testSet() || s.Instances != len(test.Instances)) {
			return fmt.Errorf("the score of %s in %s is not on the %d instances given; save each test set by itself",
				s.Contender, s.Cell, len(test.Instances))
		}
		scores[i] = storedScore{s, test.Runner}
	}
	return db.write(ctx, func(tx *sql.Tx) error {
		if len(scores) > 0 {
			if err := scores[0].testSet().save(tx, test.Instances); err != nil {
				return err
			}
		}
		return saveScores(tx, scores, fresh)
	})
}

// SaveScores is [DB.SaveTest] for the scores of any tests, without their instances.
func (db *DB) SaveScores(ctx context.Context, scores []Score) error {
	return db.SaveTest(ctx, TestScores{Scores: scores})
}

// testSet is the key of a test set's instances.
type testSet struct{ domain, size, fingerprint string }

const testSetColumns = "domain, size, fingerprint"

func (s Score) testSet() testSet { return testSet{s.Domain, s.Size, s.Fingerprint} }

func (t testSet) save(tx *sql.Tx, members []InstanceID) error {
	_, err := tx.Exec(`INSERT OR IGNORE INTO test_set_instances (`+testSetColumns+`, position, instance_id)
		SELECT ?, ?, ?, key, value FROM json_each(?)`, t.domain, t.size, t.fingerprint, jsonArray(members))
	return err
}

// members returns none for a set that only a release has tested on.
func (t testSet) members(tx *sql.Tx) ([]InstanceID, error) {
	return collect(tx, itself[InstanceID], `SELECT instance_id FROM test_set_instances WHERE `+equals(testSetColumns)+
		` ORDER BY position`, t.domain, t.size, t.fingerprint)
}

func (db *DB) testSets(ctx context.Context) (map[testSet][]InstanceID, error) {
	type member struct {
		testSet
		id InstanceID
	}
	members, err := read(ctx, db, func(m *member) []any { return []any{&m.domain, &m.size, &m.fingerprint, &m.id} },
		`SELECT `+testSetColumns+`, instance_id FROM test_set_instances ORDER BY `+testSetColumns+`, position`)
	sets := map[testSet][]InstanceID{}
	for _, m := range members {
		sets[m.testSet] = append(sets[m.testSet], m.id)
	}
	return sets, err
}

// origin says where scores and searches come from.
type origin int

const (
	// fresh scores rest on this database's searches, so they are the latest word.
	fresh origin = iota
	// merged scores rest on another's, which do not replace those that are solved here.
	merged
)

func saveScores(tx *sql.Tx, scores []storedScore, from origin) error {
	var tests []comparison
	places := map[string]int{}
	for _, s := range scores {
		key := fmt.Sprintf("%#v", s.testValues())
		if _, seen := places[key]; !seen {
			places[key], tests = len(tests), append(tests, nil)
		}
		tests[places[key]] = append(tests[places[key]], s)
	}
	for _, incoming := range tests {
		if err := saveComparison(tx, incoming, from); err != nil {
			return err
		}
	}
	return nil
}

// comparison is the scores of one test: those that agree in testColumns.
type comparison []storedScore

// index returns the place of the score with c's algorithm and policy, or -1.
func (all comparison) index(c Contender) int {
	return slices.IndexFunc(all, func(s storedScore) bool { return s.Algorithm == c.Algorithm && s.Policy == c.Policy })
}

// reference returns the place of the score that the others are compared with, or -1. XBAE* may have
// run with the shipped values too, and then its study's come first.
func (all comparison) reference() int {
	isTuned := func(s storedScore) bool { return s.IsReference(s.Cell) && s.Policy == Tuned }
	if tuned := slices.IndexFunc(all, isTuned); tuned >= 0 {
		return tuned
	}
	return slices.IndexFunc(all, func(s storedScore) bool { return s.IsReference(s.Cell) })
}

var upsertScore = upsert("scores", scoreColumns+", per_direction")

// moveScoreLast lists a test in the order in which it last ran, unless a user's table may refer to that order.
var moveScoreLast = `UPDATE scores SET sequence = (SELECT max(sequence) + 1 FROM scores)
	WHERE ` + equals(testColumns+", algorithm, policy") + ` AND NOT EXISTS
	(SELECT 1 FROM sqlite_schema s, pragma_foreign_key_list(s.name) k
		WHERE s.type = 'table' AND k."table" LIKE 'scores')`

func saveComparison(tx *sql.Tx, incoming comparison, from origin) error {
	stored, err := collect(tx, scoreFields, selectScores+` WHERE `+equals(testColumns)+` ORDER BY sequence`,
		incoming[0].testValues()...)
	if err != nil {
		return err
	}
	all, err := comparison(stored).with(tx, incoming, from)
	if err != nil {
		return err
	}
	// The order decides the reference, if several could be it, so it is settled before the ratios.
	var ran comparison
	if from == fresh && len(stored) > 0 {
		ran = incoming
	}
	slices.SortStableFunc(all, func(a, b storedScore) int { return ran.index(a.Contender) - ran.index(b.Contender) })
	if err := all.compare(tx, incoming, stored, from); err != nil {
		return err
	}
	for _, s := range all {
		if _, err := tx.Exec(upsertScore, s.values(perDirection(s.Cell))...); err != nil {
			return err
		}
		if ran.index(s.Contender) >= 0 {
			if _, err := tx.Exec(moveScoreLast, s.testValues(s.Algorithm, s.Policy)...); err != nil {
				return err
			}
		}
	}
	return nil
}

// with returns the scores to keep, of the stored ones and those that come in. Their ratios mean nothing yet.
func (all comparison) with(tx *sql.Tx, incoming comparison, from origin) (comparison, error) {
	outdated := make([]bool, len(incoming))
	for i, s := range incoming {
		if at := all.index(s.Contender); at >= 0 && s.Policy == Tuned && !all[at].hasValues(s.Contender) {
			var err error
			if outdated[i], err = all[at].isCurrent(tx); err != nil {
				return nil, err
			}
		}
	}
	kept, reference := slices.Clone(all), incoming.reference()
	for i, s := range incoming {
		switch at := kept.index(s.Contender); {
		case at < 0:
			kept = append(kept, s)
		case kept[at].hasValues(s.Contender):
			kept[at] = fuller(kept[at], s, from)
		case outdated[i]:
		case s.Policy != Tuned && reference >= 0 && outdated[reference]:
			// A fixed policy borrows a runner's own parameters from the reference, so it is outdated with it.
		default:
			kept[at] = s
		}
	}
	return kept, nil
}

// hasValues reports whether c runs the same searches as the score's contender.
func (s Score) hasValues(c Contender) bool {
	return s.Setting(s.Cell, s.Bound) == c.Setting(s.Cell, s.Bound)
}

// isCurrent reports whether a tuned score has the values that its study now gives.
func (s Score) isCurrent(tx *sql.Tx) (bool, error) {
	study, err := find(tx, s.StudyIn(s.Cell))
	if study == nil || err != nil {
		return false, err
	}
	winner, ok := study.Winner()
	return ok && s.hasValues(s.With(winner.Values())), nil
}

// sameSolver is false if the searches of two scores are known to come from different builds or seeds of a runner.
func sameSolver(a, b storedScore) bool {
	return a.searchRunner == b.searchRunner || a.searchRunner == "" || b.searchRunner == ""
}

// fuller returns the one of two scores of the same values that says more.
func fuller(stored, incoming storedScore, from origin) storedScore {
	if !sameSolver(stored, incoming) {
		return incoming
	}
	gain := cmp.Compare(incoming.Solved, stored.Solved)
	if gain == 0 && !stored.SolvedAll() {
		gain = cmp.Compare(incoming.Mean(), stored.Mean()) // both are lower bounds
	}
	if gain == 0 && math.IsNaN(stored.MeanGenerated) != math.IsNaN(incoming.MeanGenerated) {
		gain = cmp.Compare(incoming.MeanGenerated, stored.MeanGenerated) // NaN is the less
	}
	best, other := incoming, stored
	if gain < 0 || gain == 0 && from == merged {
		best, other = stored, incoming
	}
	if math.IsNaN(best.MeanCostRatio) && best.sameResult(other.Score) {
		best.MeanCostRatio = other.MeanCostRatio
	}
	if math.IsNaN(best.Median) && best.sameResult(other.Score) {
		best.Median, best.P95 = other.Median, other.P95
	}
	return best
}

// sameResult reports whether two scores of one test sum up the same searches.
func (s Score) sameResult(other Score) bool {
	return s.hasValues(other.Contender) && s.Solved == other.Solved && s.Mean() == other.Mean()
}

// compare gives each score its ratio to the reference. A bootstrap is dear, so it takes
// the ratio from the incoming or stored scores where those compare the same two results.
func (all comparison) compare(tx *sql.Tx, incoming, stored comparison, from origin) error {
	r := all.reference()
	if r < 0 {
		return nil
	}
	for i := range all {
		s := &all[i]
		s.Ratio = Interval{math.NaN(), math.NaN(), math.NaN()}
		if i == r || !s.SolvedAll() || !all[r].SolvedAll() {
			continue
		}
		if ratio, ok := incoming.ratio(all[r].Score, s.Score); ok {
			s.Ratio = ratio
		} else if ratio, ok := stored.ratio(all[r].Score, s.Score); ok {
			s.Ratio = ratio
		} else if err := s.derive(tx, all[r]); err != nil {
			return err
		}
		// A program may save a rival by itself, with a ratio that it has worked out and we cannot.
		at := incoming.index(s.Contender)
		if math.IsNaN(s.Ratio.Estimate) && from == fresh && incoming.reference() < 0 && at >= 0 {
			s.Ratio = incoming[at].Ratio
		}
	}
	return nil
}

// ratio returns the ratio of s to a reference, if the comparison has both results and has compared them.
func (all comparison) ratio(reference, s Score) (Interval, bool) {
	r, i := all.reference(), all.index(s.Contender)
	if r < 0 || i < 0 || !all[r].sameResult(reference) || !all[i].sameResult(s) {
		return Interval{}, false
	}
	return all[i].Ratio, !math.IsNaN(all[i].Ratio.Estimate)
}

// derive sets the ratio from the stored searches, if there are those that both scores sum up.
func (s *storedScore) derive(tx *sql.Tx, reference storedScore) error {
	members, err := s.testSet().members(tx)
	if err != nil || len(members) == 0 || !sameSolver(*s, reference) {
		return err
	}
	runner := cmp.Or(s.searchRunner, reference.searchRunner)
	ours, err := reference.measures(tx, runner, members)
	if err != nil || ours == nil {
		return err
	}
	theirs, err := s.measures(tx, runner, members)
	if theirs != nil {
		s.Ratio = PairedRatio(ours, theirs)
	}
	return err
}

// measures returns the objective on each instance, or nil if the stored searches are not those of
// the score. They can be others after a merge, if a runner does not repeat itself.
func (s Score) measures(tx *sql.Tx, runner string, members []InstanceID) ([]float64, error) {
	setting := s.Setting(s.Cell, s.Bound)
	setting.Runner = runner
	key := append(setting.values(), slices.Min(members), slices.Max(members))
	found, err := collect(tx, searchFields, selectSearches, key...)
	if err != nil {
		return nil, err
	}
	searches, measures, total := byInstance(found), make([]float64, len(members)), 0.0
	for i, id := range members {
		if searches[id].Status != solver.Solved {
			return nil, nil
		}
		measures[i] = searches[id].Measure(s.Objective)
		total += measures[i]
	}
	const rounding = 1e-9
	if math.Abs(total/float64(len(members))-s.Mean()) > rounding*math.Abs(s.Mean()) {
		return nil, nil
	}
	return measures, nil
}
