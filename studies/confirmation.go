package studies

import (
	"context"
	"database/sql"
)

// Outcome says how a confirmation ended.
type Outcome string

// The outcomes.
const (
	Unsettled      Outcome = "unfinished"      // it was interrupted, or is still running
	Settled        Outcome = "settled"         // the winner is within 1% of the best finalist
	BudgetSpent    Outcome = "budget-spent"    // a larger budget would narrow the doubt
	InstancesSpent Outcome = "instances-spent" // more fresh instances would
)

// Confirmation is the run of a study's finalists on fresh instances.
type Confirmation struct {
	// Trials is the number of trials that the finalists were chosen from.
	Trials int
	// FreshSet names the instances. Fingerprint identifies them, unless they were drawn.
	FreshSet, Fingerprint string
	// Budget is in multiples of what those trials spent; Spent is in expansions.
	Budget, Spent float64
	Outcome       Outcome
	// Winner is a trial's number, and Mean its mean on the whole tuning set, or NaN while Unsettled.
	Winner int
	Mean   float64
	// Finalists are those that do not search alike, the winner among them.
	Finalists []Finalist
}

// Finalist is a trial's result on the first so many fresh instances.
type Finalist struct {
	Number, Instances int
	// Ratio is the winner's expansions over this one's. High is its upper bound; those
	// of all finalists hold together at 95% confidence.
	Ratio, High float64
}

// Ended reports whether c exists and has a winner.
func (c *Confirmation) Ended() bool { return c != nil && c.Outcome != Unsettled }

// Instances returns the number of fresh instances that the winner has run.
func (c *Confirmation) Instances() (most int) {
	for _, f := range c.Finalists {
		most = max(most, f.Instances)
	}
	return most
}

// Within returns the bound on the winner's expansions over the best finalist's, like 1.01.
func (c *Confirmation) Within() float64 {
	within := 1.0
	for _, f := range c.Finalists {
		within = max(within, f.High)
	}
	return within
}

// Winner returns the trial whose values are the study's result, if there is one: the
// winner of its confirmation, or without one, the Best.
func (s *Study) Winner() (Trial, bool) {
	if !s.Confirmation.Ended() || s.Confirmation.Winner >= len(s.Trials) {
		return s.Best()
	}
	winner := s.Trials[s.Confirmation.Winner]
	winner.Value = s.Confirmation.Mean
	return winner, true
}

const (
	confirmationColumns = `among_trials, fresh_instances, fresh_fingerprint, budget, outcome,
		winner, winner_mean, spent`
	finalistColumns = "number, instances, ratio, ratio_high"
)

// selectConfirmation reads both tables at once, so that their rows belong together.
var selectConfirmation = `SELECT ` + qualified("c", confirmationColumns) + `, ` + qualified("f", finalistColumns) + `
	FROM confirmations c JOIN finalists f USING (study_id) WHERE study_id = ? ORDER BY f.number`

type finalistRow struct {
	Confirmation
	Finalist
}

func finalistFields(r *finalistRow) []any {
	c, f := &r.Confirmation, &r.Finalist
	return []any{&c.Trials, &c.FreshSet, &c.Fingerprint, &c.Budget, &c.Outcome, &c.Winner, (*optional)(&c.Mean),
		&c.Spent, &f.Number, &f.Instances, (*optional)(&f.Ratio), (*optional)(&f.High)}
}

func confirmationOf(rows []finalistRow) *Confirmation {
	if len(rows) == 0 {
		return nil
	}
	c := rows[0].Confirmation
	for _, row := range rows {
		c.Finalists = append(c.Finalists, row.Finalist)
	}
	return &c
}

// SetConfirmation stores a study's confirmation in place of any before it. The
// caller must hold the study's Lock.
func (db *DB) SetConfirmation(ctx context.Context, study *Study, c Confirmation) error {
	err := db.write(ctx, func(tx *sql.Tx) error { return saveConfirmation(tx, study.id, &c) })
	if err == nil {
		study.Confirmation = &c
	}
	return err
}

func saveConfirmation(tx *sql.Tx, study int64, c *Confirmation) error {
	_, err := tx.Exec(upsert("confirmations", "study_id, "+confirmationColumns),
		study, c.Trials, c.FreshSet, c.Fingerprint, c.Budget, c.Outcome, c.Winner, c.Mean, c.Spent)
	if err != nil {
		return err
	}
	numbers := make([]int, len(c.Finalists))
	for i, f := range c.Finalists {
		numbers[i] = f.Number
		_, err := tx.Exec(upsert("finalists", "study_id, "+finalistColumns),
			study, f.Number, f.Instances, f.Ratio, f.High)
		if err != nil {
			return err
		}
	}
	_, err = tx.Exec(`DELETE FROM finalists WHERE study_id = ? AND number NOT IN (SELECT value FROM json_each(?))`,
		study, jsonArray(numbers))
	return err
}

// AddFreshInstances records instances that a study is confirmed on, so that no test takes them.
func (db *DB) AddFreshInstances(ctx context.Context, study *Study, fresh []Instance) error {
	return db.write(ctx, func(tx *sql.Tx) error { return saveFresh(tx, study.id, fresh) })
}

func saveFresh(tx *sql.Tx, study int64, fresh []Instance) error {
	statement := `INSERT ` + insertion("confirmation_instances", "study_id, instance_id") + ` ON CONFLICT DO NOTHING`
	ids, err := intern(tx, fresh)
	for i := 0; err == nil && i < len(ids); i++ {
		_, err = tx.Exec(statement, study, ids[i])
	}
	return err
}

// FreshInstances returns all that AddFreshInstances has recorded for a study.
func (db *DB) FreshInstances(ctx context.Context, study *Study) ([]Instance, error) {
	return read(ctx, db, instanceFields, `SELECT `+qualified("i", instanceColumns)+`
		FROM confirmation_instances c JOIN instances i ON i.id = c.instance_id WHERE c.study_id = ?`, study.id)
}

// supersedes reports whether c says more than other. Either may be nil.
func (c *Confirmation) supersedes(other *Confirmation) bool {
	switch {
	case c == nil || other == nil:
		return c != nil
	case c.Ended() != other.Ended():
		return c.Ended()
	case c.Trials != other.Trials:
		return c.Trials > other.Trials
	}
	return c.Spent > other.Spent
}
