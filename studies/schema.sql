-- Format version 1. docs/database.md says what each table is for.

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
    id             INTEGER PRIMARY KEY,
    domain         TEXT NOT NULL,
    size           TEXT NOT NULL,
    heuristic      TEXT NOT NULL,
    w              REAL NOT NULL,
    per_direction  INTEGER NOT NULL,
    protocol       TEXT NOT NULL,
    seed           INTEGER NOT NULL,
    lambda_min     REAL NOT NULL,
    lambda_max     REAL NOT NULL,
    runner         TEXT NOT NULL,
    fingerprint    TEXT NOT NULL,
    instances      TEXT NOT NULL,
    test_instances TEXT NOT NULL,
    flags          TEXT NOT NULL, -- a JSON array
    program        TEXT NOT NULL,
    trials_wanted  INTEGER NOT NULL,
    obstacle       TEXT NOT NULL,
    UNIQUE (domain, size, heuristic, w, per_direction)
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
    state           TEXT NOT NULL CHECK (state IN ('complete', 'pruned')),
    value           REAL,
    instances       INTEGER NOT NULL,
    expansions      NUMERIC NOT NULL,
    PRIMARY KEY (study_id, number)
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
    status          TEXT NOT NULL CHECK (status IN ('solved', 'stopped', 'out-of-memory')),
    cost            NUMERIC,
    expansions      NUMERIC NOT NULL, -- a lower bound, unless solved
    generated       INTEGER NOT NULL,
    seconds         REAL NOT NULL,
    memory          INTEGER NOT NULL, -- the budget in bytes that was too small, or 0
    PRIMARY KEY (heuristic, algorithm, bound, runner, w, lambda, lambda_backward, instance_id)
) WITHOUT ROWID;

CREATE TABLE scores (
    domain          TEXT NOT NULL,
    size            TEXT NOT NULL,
    heuristic       TEXT NOT NULL,
    w               REAL NOT NULL,
    per_direction   INTEGER NOT NULL,
    test_instances  TEXT NOT NULL,
    fingerprint     TEXT NOT NULL,
    bound           TEXT NOT NULL,
    algorithm       TEXT NOT NULL,
    policy          TEXT NOT NULL,
    lambda          REAL NOT NULL,
    lambda_backward REAL NOT NULL,
    instances       INTEGER NOT NULL,
    solved          INTEGER NOT NULL,
    mean_expansions REAL NOT NULL, -- a lower bound, unless all are solved
    mean_cost_ratio REAL,
    mean_seconds    REAL NOT NULL,
    ratio           REAL,
    ratio_low       REAL,
    ratio_high      REAL,
    UNIQUE (domain, size, heuristic, w, per_direction, fingerprint, bound, algorithm, policy)
);
