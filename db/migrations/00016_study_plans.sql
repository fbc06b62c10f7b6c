-- +goose Up

ALTER TABLE plan_sessions
    -- The stretch of its goal that it covers, in seconds at the goal's pace, with unit 1 beginning at 0.
    ADD work_from        bigint NOT NULL DEFAULT 0,
    ADD work_to          bigint NOT NULL DEFAULT 0,
    ADD minutes_spent    integer,
    ADD timer_started_at timestamptz,
    ADD is_moved         boolean NOT NULL DEFAULT false, -- by hand
    ADD was_hard         boolean NOT NULL DEFAULT false,
    ADD may_resume       boolean NOT NULL DEFAULT false, -- it was skipped by hand, and that can still be taken back
    ADD review_round     integer NOT NULL DEFAULT 0, -- 0 for the review of a review day
    ADD revisits         uuid[]; -- the sessions that a review of a later round goes over

-- The times that sessions were moved away from by hand.
ALTER TABLE user_plans ADD kept_free jsonb NOT NULL DEFAULT '[]';

SELECT set_config('dayloom.all_users', 'on', true);

-- Until now a session's pages followed from the minutes of the sessions before it, leaving out the skipped ones.
UPDATE plan_sessions s SET work_from = w.origin + w.through - w.seconds, work_to = w.origin + w.through
FROM (
    SELECT s.id, extract(epoch FROM s.ends_at - s.starts_at)::bigint AS seconds,
        extract(epoch FROM sum(s.ends_at - s.starts_at) OVER in_order)::bigint AS through,
        (coalesce((p.plan_data->'goals'->s.item->>'first_unit')::bigint, 1) - 1)
            * coalesce((p.plan_data->'goals'->s.item->>'unit_min')::bigint, 0) * 60 AS origin
    FROM plan_sessions s JOIN user_plans p ON p.id = s.plan_id
    WHERE s.kind = 'study' AND s.item >= 0 AND NOT s.is_made_up
    WINDOW in_order AS (PARTITION BY s.plan_id, s.item ORDER BY s.status = 'skipped', s.starts_at, s.id)
) w
WHERE w.id = s.id;

UPDATE plan_sessions s SET
    work_from = (s.first_unit - 1) * (p.plan_data->'goals'->s.item->>'unit_min')::bigint * 60,
    work_to = s.last_unit * (p.plan_data->'goals'->s.item->>'unit_min')::bigint * 60
FROM user_plans p
WHERE p.id = s.plan_id AND s.kind = 'review' AND s.item >= 0 AND s.unit <> '' AND p.plan_data->'goals'->s.item->>'unit_min' IS NOT NULL;

SELECT set_config('dayloom.all_users', '', true);

CREATE TABLE plan_changes (
    id         uuid PRIMARY KEY,
    user_id    uuid NOT NULL,
    plan_id    uuid NOT NULL,
    cause      text NOT NULL,
    summary    jsonb NOT NULL,
    undo       jsonb, -- what puts the plan back; null once something has happened that this would lose
    created_at timestamptz NOT NULL,
    position   integer NOT NULL, -- rises with each change to the plan
    FOREIGN KEY (user_id, plan_id) REFERENCES user_plans (user_id, id) ON DELETE CASCADE,
    UNIQUE (plan_id, position)
);

CREATE TABLE appointments (
    id        uuid PRIMARY KEY,
    user_id   uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    title     text NOT NULL,
    starts_at timestamptz NOT NULL,
    ends_at   timestamptz NOT NULL,
    version   integer NOT NULL,
    CHECK (starts_at < ends_at)
);
CREATE INDEX appointments_user ON appointments (user_id, ends_at);

ALTER TABLE plan_changes ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
ALTER TABLE appointments ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
CREATE POLICY own_rows ON plan_changes USING (may_see(user_id));
CREATE POLICY own_rows ON appointments USING (may_see(user_id));
