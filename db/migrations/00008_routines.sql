-- +goose Up

-- Routines are named study_plans here because apps written for a Supabase backend know them by that name.
CREATE TABLE courses (
    id      uuid PRIMARY KEY,
    user_id uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    title   text NOT NULL,
    UNIQUE (user_id, id)
);

CREATE TABLE study_plans (
    id            uuid PRIMARY KEY,
    user_id       uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    course_id     uuid,
    title         text NOT NULL,
    timezone      text NOT NULL DEFAULT 'America/Toronto',
    is_enabled    boolean NOT NULL DEFAULT true,
    is_archived   boolean NOT NULL DEFAULT false,
    skipped_dates date[] NOT NULL DEFAULT '{}',
    version       integer NOT NULL DEFAULT 1, -- rises with every change
    created_at    timestamptz NOT NULL,
    UNIQUE (user_id, id),
    CONSTRAINT study_plans_course_fkey FOREIGN KEY (user_id, course_id) REFERENCES courses (user_id, id) ON DELETE SET NULL (course_id)
);

CREATE TABLE study_plan_rules (
    id                uuid PRIMARY KEY,
    user_id           uuid NOT NULL,
    study_plan_id     uuid NOT NULL,
    rrule             text NOT NULL,
    start_time_local  time NOT NULL,
    duration_min      integer NOT NULL DEFAULT 45 CHECK (duration_min BETWEEN 5 AND 600),
    remind_before_min integer NOT NULL DEFAULT 10 CHECK (remind_before_min BETWEEN 0 AND 120),
    starts_on         date NOT NULL,
    created_at        timestamptz NOT NULL,
    remind_at         timestamptz, -- of its next date; null when paused or over
    FOREIGN KEY (user_id, study_plan_id) REFERENCES study_plans (user_id, id) ON DELETE CASCADE
);
CREATE INDEX study_plan_rules_plan ON study_plan_rules (study_plan_id);
CREATE INDEX study_plan_rules_remind ON study_plan_rules (remind_at) WHERE remind_at IS NOT NULL;

ALTER TABLE courses ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
ALTER TABLE study_plans ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
ALTER TABLE study_plan_rules ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
CREATE POLICY own_rows ON courses USING (may_see(user_id));
CREATE POLICY own_rows ON study_plans USING (may_see(user_id));
CREATE POLICY own_rows ON study_plan_rules USING (may_see(user_id));

CREATE TABLE push_subscriptions (
    id         uuid PRIMARY KEY,
    user_id    uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    endpoint   text NOT NULL UNIQUE, -- a browser belongs to whoever turned it on last
    p256dh     text NOT NULL,
    auth       text NOT NULL,
    created_at timestamptz NOT NULL
);
CREATE INDEX push_subscriptions_user ON push_subscriptions (user_id);
