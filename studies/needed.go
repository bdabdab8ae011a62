package studies

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/lambdatune/lambdatune/solver"
	"github.com/lambdatune/lambdatune/studies/kind"
	"github.com/lambdatune/lambdatune/studies/table"
)

// AddTestSet records the instances of a test before it runs, so that [Compact] keeps
// its searches even if it is interrupted, or stores no score.
func (db *DB) AddTestSet(ctx context.Context, row table.Row, fingerprint string, members []InstanceID) error {
	return db.write(ctx, func(tx *sql.Tx) error { return testSet{row.Domain, row.Size, fingerprint}.save(tx, members) })
}

// searchGroup is the searches of one setting on some instances of one domain and size.
type searchGroup struct {
	Setting
	domain, size string
	instances    []InstanceID
}

type instanceSet map[InstanceID]bool

func (s instanceSet) has(id InstanceID) bool { return s[id] }

func anyInstance(InstanceID) bool { return true }

func selectInstances(tx *sql.Tx, query string, args ...any) (instanceSet, error) {
	ids, err := collect(tx, itself[InstanceID], query, args...)
	set := make(instanceSet, len(ids))
	for _, id := range ids {
		set[id] = true
	}
	return set, err
}

// sieve starts with all searches, and takes out those that are needed. It does not tell one solver's
// from another's: the few that another has run with the very same values stay too.
type sieve struct {
	tx *sql.Tx
	// bySetting and byCell lead to the groups, under settingKey and cellKey.
	bySetting, byCell map[string][]*sievedGroup
	// used has the instances of tuning sets, and of the searches that are needed.
	used instanceSet
}

type sievedGroup struct {
	searchGroup
	// left are the instances whose searches nothing has needed so far.
	left []InstanceID
}

func settingKey(domain, size string, s Setting) string {
	s.Runner = ""
	return fmt.Sprintf("%#v", s.values(domain, size))
}

func cellKey(domain, size string, s Setting) string {
	return settingKey(domain, size, s.With(kind.Values{}))
}

// unneededSearches returns the searches that Compact drops: those on which no stored or unfinished result rests.
func unneededSearches(tx *sql.Tx, all []Study) (unneeded []searchGroup, err error) {
	groups, err := collect(tx, groupFields, `SELECT `+qualified("s", settingColumns)+`,
			i.domain, i.size, json_group_array(i.id)
		FROM searches s JOIN instances i ON i.id = s.instance_id
		GROUP BY `+qualified("s", settingColumns)+`, i.domain, i.size`)
	if err != nil {
		return nil, err
	}
	s := sieve{tx, map[string][]*sievedGroup{}, map[string][]*sievedGroup{}, instanceSet{}}
	var everything, optima []*sievedGroup
	for i := range groups {
		g := &groups[i]
		g.left = slices.Clone(g.instances)
		setting, cell := settingKey(g.domain, g.size, g.Setting), cellKey(g.domain, g.size, g.Setting)
		s.bySetting[setting], s.byCell[cell] = append(s.bySetting[setting], g), append(s.byCell[cell], g)
		everything = append(everything, g)
		if g.findsOptima() {
			optima = append(optima, g)
		}
	}
	for i := range all {
		if err := s.keepStudy(&all[i]); err != nil {
			return nil, err
		}
	}
	if err := s.keepTests(everything); err != nil {
		return nil, err
	}
	s.keep(optima, s.used.has)
	for _, g := range groups {
		if len(g.left) > 0 {
			g.instances = g.left
			unneeded = append(unneeded, g.searchGroup)
		}
	}
	return unneeded, nil
}

func groupFields(g *sievedGroup) []any {
	instances := func(value any) error { return json.Unmarshal(fmt.Appendf(nil, "%s", value), &g.instances) }
	return settingFields(&g.Setting, &g.domain, &g.size, scanner(instances))
}

// findsOptima reports whether s is how optimal costs are sought, with any heuristic and any runner's values.
func (s Setting) findsOptima() bool {
	return s.Algorithm == solver.WBAE && s.W == solver.One && s.Lambda == solver.Both(solver.One)
}

func (s *sieve) keep(groups []*sievedGroup, on func(InstanceID) bool) {
	for _, g := range groups {
		g.left = slices.DeleteFunc(g.left, func(id InstanceID) bool {
			needed := on(id)
			if needed {
				s.used[id] = true
			}
			return needed
		})
	}
}

// setting returns what decides the study's searches with some values, apart from the runner.
func (s *Study) setting(values kind.Values) Setting {
	return Setting{Heuristic: s.Heuristic, Algorithm: s.Kind().Algorithm(), Bound: solver.GCD, W: s.W}.With(values)
}

func (s *sieve) at(study *Study, values kind.Values) []*sievedGroup {
	return s.bySetting[settingKey(study.Domain, study.Size, study.setting(values))]
}

func (s *sieve) ofTrial(study *Study, number int) []*sievedGroup {
	if number >= len(study.Trials) {
		return nil
	}
	return s.at(study, study.Trials[number].Values())
}

func (s *sieve) keepStudy(study *Study) error {
	tuningSet, err := selectInstances(s.tx, `SELECT instance_id FROM study_instances WHERE study_id = ?`, study.id)
	if err != nil {
		return err
	}
	maps.Copy(s.used, tuningSet)
	// Further trials race the best, even if another has won the confirmation.
	if best, ok := study.Best(); ok && study.Incomplete() == "" && study.Obstacle == "" {
		s.keep(s.at(study, best.Values()), tuningSet.has)
	} else {
		s.keep(s.byCell[cellKey(study.Domain, study.Size, study.setting(kind.Values{}))], tuningSet.has)
	}
	if err := s.keepConfirmation(study, tuningSet); err != nil {
		return err
	}
	return s.keepSweep(study, tuningSet)
}

func (s *sieve) keepConfirmation(study *Study, tuningSet instanceSet) error {
	fresh, err := selectInstances(s.tx, `SELECT instance_id FROM confirmation_instances WHERE study_id = ?`, study.id)
	if c := study.Confirmation; c != nil {
		for _, finalist := range c.Finalists {
			s.keep(s.ofTrial(study, finalist.Number), anyInstance)
		}
		// Drawn instances are not listed, but the winner has run on them.
		for _, g := range s.ofTrial(study, c.Winner) {
			for _, id := range g.instances {
				fresh[id] = fresh[id] || !tuningSet[id]
			}
		}
	}
	// A confirmation goes on by replaying its rounds, also those of unlisted finalists that searched alike or withdrew.
	for number := 0; len(fresh) > 0 && number < len(study.Trials); number++ {
		s.keep(s.ofTrial(study, number), fresh.has)
	}
	return err
}

func (s *sieve) keepSweep(study *Study, tuningSet instanceSet) error {
	type point struct {
		values kind.Values
		around int
	}
	fields := func(p *point) []any {
		return valueFields(&study.Tunes, func(v kind.Values) { p.values = v }, &p.around)
	}
	points, err := collect(s.tx, fields,
		`SELECT `+valueColumns+`, around_trial FROM sweep_points WHERE study_id = ?`, study.id)
	for _, p := range points {
		s.keep(s.at(study, p.values), tuningSet.has)
		s.keep(s.ofTrial(study, p.around), tuningSet.has)
	}
	return err
}

func (s *sieve) keepTests(everything []*sievedGroup) error {
	tested, err := selectInstances(s.tx, `SELECT instance_id FROM test_set_instances`)
	if err != nil {
		return err
	}
	s.keep(everything, tested.has)
	// Scores from before version 3 do not list their instances.
	unlisted, err := collect(s.tx, scoreFields, selectScores+` WHERE NOT EXISTS (SELECT 1 FROM test_set_instances t
		WHERE (`+qualified("t", testSetColumns)+`) = (`+qualified("scores", testSetColumns)+`))`)
	for _, score := range unlisted {
		s.keep(s.bySetting[settingKey(score.Domain, score.Size, score.Setting(score.Cell, score.Bound))], anyInstance)
	}
	return err
}
