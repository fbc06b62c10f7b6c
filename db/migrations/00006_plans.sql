-- +goose Up

-- Whether this transaction may see a person's private rows. DB.AsUser and DB.AcrossUsers set the two variables.
-- +goose StatementBegin
CREATE FUNCTION may_see(owner uuid) RETURNS boolean LANGUAGE sql STABLE AS $$
    SELECT owner = nullif(current_setting('dayloom.user_id', true), '')::uuid
        OR current_setting('dayloom.all_users', true) = 'on'
$$;
-- +goose StatementEnd

ALTER TABLE instance ADD plan_limits boolean NOT NULL DEFAULT true;

CREATE TYPE plan_type AS ENUM ('free', 'paid');

CREATE TABLE user_plans (
    id             uuid PRIMARY KEY,
    user_id        uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    plan_data      jsonb NOT NULL,
    plan_type      plan_type NOT NULL,
    is_active      boolean NOT NULL,
    download_count integer NOT NULL DEFAULT 0,
    created_at     timestamptz NOT NULL,
    expires_at     timestamptz NOT NULL,
    UNIQUE (user_id, id)
);
CREATE UNIQUE INDEX user_plans_active_key ON user_plans (user_id) WHERE is_active;

ALTER TABLE users
    ADD has_free_plan_used   boolean NOT NULL DEFAULT false,
    ADD free_plan_expires_at timestamptz,
    ADD active_plan_id       uuid REFERENCES user_plans ON DELETE SET NULL;
CREATE INDEX users_active_plan ON users (active_plan_id) WHERE active_plan_id IS NOT NULL;

CREATE TYPE plan_session_status AS ENUM ('planned', 'done', 'skipped');

CREATE TABLE plan_sessions (
    id         uuid PRIMARY KEY,
    user_id    uuid NOT NULL,
    plan_id    uuid NOT NULL,
    kind       text NOT NULL CHECK (kind IN ('study', 'review', 'training')),
    item       integer NOT NULL, -- the index of its goal or workout; -1 once an edit has removed that
    title      text NOT NULL, -- the goal's, which outlives the goal
    workout    jsonb,
    unit       text NOT NULL,
    first_unit integer NOT NULL,
    last_unit  integer NOT NULL,
    starts_at  timestamptz NOT NULL,
    ends_at    timestamptz NOT NULL,
    status     plan_session_status NOT NULL,
    is_pinned  boolean NOT NULL,
    is_made_up boolean NOT NULL, -- it was missed, and its work has gone to other sessions
    clashes    boolean NOT NULL,
    version    integer NOT NULL, -- rises with every change
    remind_at  timestamptz, -- null once the reminder has been dealt with
    FOREIGN KEY (user_id, plan_id) REFERENCES user_plans (user_id, id) ON DELETE CASCADE,
    CHECK (starts_at < ends_at)
);
CREATE INDEX plan_sessions_plan ON plan_sessions (plan_id, starts_at);
CREATE INDEX plan_sessions_remind ON plan_sessions (remind_at) WHERE remind_at IS NOT NULL;

CREATE TABLE plan_drafts (
    user_id uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    plan_id uuid NOT NULL, -- the nil UUID for a new plan
    form    bytea NOT NULL, -- exactly what was typed, which need not even be text
    PRIMARY KEY (user_id, plan_id)
);

ALTER TABLE user_plans ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
ALTER TABLE plan_sessions ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
ALTER TABLE plan_drafts ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
CREATE POLICY own_rows ON user_plans USING (may_see(user_id));
CREATE POLICY own_rows ON plan_sessions USING (may_see(user_id));
CREATE POLICY own_rows ON plan_drafts USING (may_see(user_id));
