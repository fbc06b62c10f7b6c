-- +goose Up

-- A workout that was done. It belongs to the person, so it outlives its session and its plan.
CREATE TABLE training_logs (
    id         uuid PRIMARY KEY,
    user_id    uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    session_id uuid UNIQUE REFERENCES plan_sessions ON DELETE SET NULL,
    focus      text NOT NULL, -- empty for one that was not planned
    date       date NOT NULL,
    effort     integer NOT NULL CHECK (effort BETWEEN 0 AND 10), -- 0 if it was not given
    note       text NOT NULL,
    exercises  jsonb NOT NULL, -- each with its sets, and with what the workout asked for
    created_at timestamptz NOT NULL
);
CREATE INDEX training_logs_user ON training_logs (user_id, date, id);

CREATE TABLE training_preferences (
    user_id uuid PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    unit    text NOT NULL CHECK (unit IN ('kg', 'lb')),
    swaps   jsonb NOT NULL,
    bans    text[] NOT NULL
);

-- A workout that is being logged, exactly as it was typed.
CREATE TABLE training_drafts (
    user_id    uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    subject_id uuid NOT NULL, -- its session or its log; the nil UUID for a new, unplanned one
    form       bytea NOT NULL,
    saved_at   timestamptz NOT NULL,
    PRIMARY KEY (user_id, subject_id)
);

ALTER TABLE training_logs ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
ALTER TABLE training_preferences ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
ALTER TABLE training_drafts ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
CREATE POLICY own_rows ON training_logs USING (may_see(user_id));
CREATE POLICY own_rows ON training_preferences USING (may_see(user_id));
CREATE POLICY own_rows ON training_drafts USING (may_see(user_id));

CREATE INDEX plan_sessions_workouts_ahead ON plan_sessions (ends_at) WHERE status = 'planned' AND workout @> '{"ahead": true}';
