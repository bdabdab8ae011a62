-- Format version 3. docs/reference/database.md says what each table is for.
--
-- This file also says how to read and migrate every earlier version (schema.go):
--   * A column takes one line, and so does a constraint.
--   * "-- Since version N" dates the columns after it, or at the top, the whole table or trigger.
--   * In older rows a column has its default, or else the expression after "-- earlier:".
-- A new column goes last, and takes no name that another table has: users' joins would become ambiguous.
-- If the current version is released, a change also raises schemaVersion, and adds to testdata a file of that release.

CREATE TABLE instances (
    id       INTEGER PRIMARY KEY,
    domain   TEXT NOT NULL,
    size     TEXT NOT NULL,
    content  TEXT NOT NULL, -- equal where searches run alike
    identity TEXT NOT NULL, -- equal where tuning and test sets would overlap
    name     TEXT NOT NULL,
    UNIQUE (domain, size, content)
);

CREATE TABLE studies (
    id               INTEGER PRIMARY KEY AUTOINCREMENT, -- never that of a deleted study
    domain           TEXT NOT NULL,
    size             TEXT NOT NULL,
    heuristic        TEXT NOT NULL,
    w                REAL NOT NULL,
    per_direction    INTEGER, -- NULL unless WBAE* is tuned, so neither it nor its negation selects another kind
    protocol         TEXT NOT NULL,
    seed             INTEGER NOT NULL,
    lambda_min       REAL NOT NULL,
    lambda_max       REAL NOT NULL,
    runner           TEXT NOT NULL,
    fingerprint      TEXT NOT NULL,
    instances        TEXT NOT NULL,
    test_instances   TEXT NOT NULL,
    flags            TEXT NOT NULL, -- a JSON array
    program          TEXT NOT NULL,
    trials_wanted    INTEGER NOT NULL,
    obstacle         TEXT NOT NULL,
    -- Since version 2
    kind             TEXT NOT NULL, -- earlier: iif(per_direction, 'per-direction', 'lambda')
    label            TEXT NOT NULL, -- earlier: ''
    test_fingerprint TEXT NOT NULL, -- empty if unknown -- earlier: ''
    runner_cap       REAL NOT NULL DEFAULT 0, -- the highest bound that an outside solver is given, or 0
    -- Since version 3
    objective        TEXT NOT NULL DEFAULT 'expansions', -- the unit of its trials' values and of all that it spends
    own_parameters   TEXT NOT NULL DEFAULT '',   -- an outside solver's, like 'tie=low,high width=1..1000:log'
    sampler          TEXT NOT NULL DEFAULT '',   -- the Go type of one that took the place of our TPE
    work_budget      REAL NOT NULL DEFAULT 0,    -- the most that it was allowed to spend, or 0
    budget_spent     INTEGER NOT NULL DEFAULT 0, -- that budget has ended it, so only a higher one continues it
    max_cost_ratio   REAL NOT NULL DEFAULT 0,    -- the most that the winner's paths may cost over the optimum, or 0
    start            TEXT NOT NULL DEFAULT '[]', -- a JSON array of the borrowed values that it opens with
    runner_hash      TEXT NOT NULL DEFAULT '',   -- of the outside solver's files; empty if unknown
    runner_build     TEXT NOT NULL DEFAULT '',   -- see runner_builds
    UNIQUE (domain, size, heuristic, w, kind, label)
);

CREATE TABLE study_instances (
    study_id    INTEGER NOT NULL REFERENCES studies,
    position    INTEGER NOT NULL,
    instance_id INTEGER NOT NULL REFERENCES instances,
    PRIMARY KEY (study_id, position)
) WITHOUT ROWID;

CREATE TABLE trials (
    study_id        INTEGER NOT NULL REFERENCES studies,
    number          INTEGER NOT NULL,
    lambda          REAL NOT NULL,
    lambda_backward REAL NOT NULL,
    state           TEXT NOT NULL CHECK (state IN ('complete', 'pruned', 'rejected')),
    value           REAL,
    instances       INTEGER NOT NULL,
    expansions      NUMERIC NOT NULL,
    -- Since version 2
    parameters      TEXT NOT NULL,    -- a JSON object of the values other than λ -- earlier: '{}'
    method          INTEGER NOT NULL, -- the version of the sampler and race -- earlier: 1
    -- Since version 3
    stage           INTEGER NOT NULL DEFAULT 0, -- from 1, in a protocol that moves on to harder instances
    cap             REAL NOT NULL DEFAULT 0,    -- the limit of each search in that stage, or 0
    results         TEXT NOT NULL DEFAULT '',   -- in such a protocol, a JSON array of its searches' values
    partial_mean    REAL NOT NULL DEFAULT 0,    -- if it took the lead there, its mean over the instances that it solved
    partial_size    INTEGER NOT NULL DEFAULT 0, -- their number, or 0 if it did not
    left_out        INTEGER NOT NULL DEFAULT 0, -- the stage's other instances, which were too hard
    cost_ratio      REAL,                       -- its paths' total cost over the optimum, if that was measured
    source          TEXT NOT NULL DEFAULT '',   -- where its values came from, unless the study proposed them
    cause           TEXT NOT NULL DEFAULT '',   -- why it was rejected, if that is known
    allowed         REAL NOT NULL DEFAULT 0,    -- the bytes or seconds that were too few for it, or 0
    PRIMARY KEY (study_id, number)
) WITHOUT ROWID;

CREATE TABLE confirmations (
    -- Since version 2
    study_id          INTEGER PRIMARY KEY REFERENCES studies,
    among_trials      INTEGER NOT NULL, -- the finalists were chosen from the first so many trials
    fresh_instances   TEXT NOT NULL,
    fresh_fingerprint TEXT NOT NULL,    -- empty for drawn instances
    budget            REAL NOT NULL,    -- in multiples of what the trials spent
    outcome           TEXT NOT NULL CHECK (outcome IN ('unfinished', 'settled', 'budget-spent', 'instances-spent')),
    winner            INTEGER NOT NULL, -- a trial's number
    winner_mean       REAL,             -- on the tuning set
    spent             NUMERIC NOT NULL
);

CREATE TABLE finalists (
    -- Since version 2
    study_id   INTEGER NOT NULL REFERENCES studies,
    number     INTEGER NOT NULL, -- a trial's
    instances  INTEGER NOT NULL,
    ratio      REAL,             -- the winner's expansions over this one's
    ratio_high REAL,
    PRIMARY KEY (study_id, number)
) WITHOUT ROWID;

CREATE TABLE confirmation_instances (
    -- Since version 3
    study_id    INTEGER NOT NULL REFERENCES studies,
    instance_id INTEGER NOT NULL REFERENCES instances,
    PRIMARY KEY (study_id, instance_id)
) WITHOUT ROWID;

CREATE TABLE sweep_points (
    -- Since version 3
    study_id        INTEGER NOT NULL REFERENCES studies,
    around_trial    INTEGER NOT NULL, -- the winner at the time, whose other values stay
    parameter       TEXT NOT NULL,
    value           TEXT NOT NULL,    -- a number or a word
    lambda          REAL NOT NULL,    -- these three are what ran, as near to the winner's as is permitted
    lambda_backward REAL NOT NULL,
    parameters      TEXT NOT NULL,
    cap             REAL NOT NULL,    -- the most that the point was allowed to spend, or 0
    instances       INTEGER NOT NULL, -- those that the winner solves; 0 until the point is measured
    solved          INTEGER NOT NULL,
    mean            REAL,             -- of the objective; a lower bound unless all are solved, and NULL if rejected
    ratio           REAL,             -- the winner's total over this point's
    ratio_low       REAL,
    ratio_high      REAL,
    left_out        INTEGER NOT NULL DEFAULT 0, -- the tuning set's other instances, which are too hard
    cost_ratio      REAL,             -- its paths' total cost over the optimum, if that was measured
    PRIMARY KEY (study_id, around_trial, parameter, value)
) WITHOUT ROWID;

CREATE TABLE searches (
    heuristic       TEXT NOT NULL,
    algorithm       TEXT NOT NULL,
    bound           TEXT NOT NULL,
    runner          TEXT NOT NULL,
    w               REAL NOT NULL,
    lambda          REAL NOT NULL,
    lambda_backward REAL NOT NULL,
    instance_id     INTEGER NOT NULL REFERENCES instances,
    status          TEXT NOT NULL CHECK (status IN ('solved', 'stopped', 'out-of-memory', 'rejected')),
    cost            NUMERIC,
    expansions      NUMERIC NOT NULL, -- a lower bound, unless solved
    generated       INTEGER NOT NULL,
    seconds         REAL NOT NULL,
    memory          INTEGER NOT NULL, -- the budget in bytes that was too small, or 0
    -- Since version 2
    parameters      TEXT NOT NULL,    -- earlier: '{}'
    memory_checked  INTEGER NOT NULL DEFAULT 0, -- the system is known to have granted that budget
    -- Since version 3
    timings         INTEGER NOT NULL DEFAULT 0, -- seconds is the median of so many runs of test --repeat, or 0
    PRIMARY KEY (heuristic, algorithm, bound, runner, w, lambda, lambda_backward, parameters, instance_id)
) WITHOUT ROWID;

-- A build is a state of an outside solver that gives results of its own. Several hashes can share one, if their
-- searches agree, and a wrapper script's one hash can hide several. Like the searches, these rows outlive a study.
CREATE TABLE runner_builds (
    -- Since version 3
    id      INTEGER PRIMARY KEY, -- the order in which they were seen
    command TEXT NOT NULL,
    hash    TEXT NOT NULL,
    build   TEXT NOT NULL,       -- the end of searches.runner; empty for searches from before version 3
    repeats INTEGER,             -- whether a search gives the same when run again; NULL until that is tried
    UNIQUE (command, hash, build)
);

CREATE TABLE test_set_instances (
    -- Since version 3
    domain      TEXT NOT NULL,
    size        TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    position    INTEGER NOT NULL,
    instance_id INTEGER NOT NULL REFERENCES instances,
    PRIMARY KEY (domain, size, fingerprint, position)
) WITHOUT ROWID;

CREATE TABLE scores (
    domain          TEXT NOT NULL,
    size            TEXT NOT NULL,
    heuristic       TEXT NOT NULL,
    w               REAL NOT NULL,
    per_direction   INTEGER,
    test_instances  TEXT NOT NULL,
    fingerprint     TEXT NOT NULL,
    bound           TEXT NOT NULL,
    algorithm       TEXT NOT NULL,
    policy          TEXT NOT NULL,
    lambda          REAL NOT NULL,
    lambda_backward REAL NOT NULL,
    instances       INTEGER NOT NULL,
    solved          INTEGER NOT NULL,
    mean_expansions REAL, -- a lower bound, unless all are solved; NULL if an outside solver gave none
    mean_cost_ratio REAL,
    mean_seconds    REAL NOT NULL,
    ratio           REAL,
    ratio_low       REAL,
    ratio_high      REAL,
    -- Since version 2
    kind            TEXT NOT NULL, -- earlier: iif(per_direction, 'per-direction', 'lambda')
    label           TEXT NOT NULL, -- earlier: ''
    parameters      TEXT NOT NULL, -- earlier: '{}'
    runner          TEXT NOT NULL DEFAULT '',
    sequence        INTEGER PRIMARY KEY, -- the order in which they were stored -- earlier: _rowid_
    -- Since version 3
    objective       TEXT NOT NULL DEFAULT 'expansions', -- what the ratio, median and p95 measure
    mean_generated  REAL,                       -- NULL if unknown
    test_flags      TEXT NOT NULL DEFAULT '',   -- the command-line flags with which the set was read
    max_expansions  INTEGER NOT NULL DEFAULT 0, -- the limit of one search, or 0
    search_runner   TEXT NOT NULL DEFAULT '',   -- searches.runner of its searches; empty if unknown
    median          REAL,
    p95             REAL,
    UNIQUE (domain, size, heuristic, w, kind, label, fingerprint, bound, runner, objective, algorithm, policy)
);

-- A trigger also runs for a user's own DELETE, where foreign keys are mostly off.
CREATE TRIGGER remove_study BEFORE DELETE ON studies BEGIN
    -- Since version 2
    DELETE FROM study_instances WHERE study_id = old.id;
    DELETE FROM trials WHERE study_id = old.id;
    DELETE FROM confirmations WHERE study_id = old.id;
    DELETE FROM finalists WHERE study_id = old.id;
    DELETE FROM confirmation_instances WHERE study_id = old.id;
    DELETE FROM sweep_points WHERE study_id = old.id;
    DELETE FROM test_set_instances WHERE (domain, size) = (old.domain, old.size) AND fingerprint IN (
        SELECT fingerprint FROM scores own WHERE (domain, size, heuristic, w, kind, label)
            = (old.domain, old.size, old.heuristic, old.w, old.kind, old.label)
        AND NOT EXISTS (SELECT 1 FROM scores WHERE (domain, size, fingerprint) = (old.domain, old.size, own.fingerprint)
            AND (heuristic, w, kind, label) <> (old.heuristic, old.w, old.kind, old.label)));
    DELETE FROM scores WHERE (domain, size, heuristic, w, kind, label)
        = (old.domain, old.size, old.heuristic, old.w, old.kind, old.label);
END;
