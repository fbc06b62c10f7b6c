-- +goose Up
-- What a class counts as in its people's plans. It belongs to the root, so it follows a series through edits and splits.
CREATE TABLE class_marks (
    root_id uuid PRIMARY KEY,
    club_id uuid NOT NULL,
    kind    text NOT NULL CHECK (kind IN ('strength', 'upper', 'lower', 'cardio', 'intervals', 'mobility', 'study')),
    FOREIGN KEY (club_id, root_id) REFERENCES events (club_id, id) ON DELETE CASCADE
);
CREATE INDEX class_marks_club ON class_marks (club_id);

-- The booked class that takes the place of a workout.
ALTER TABLE plan_sessions ADD class jsonb;

-- A plan's busy time as it was when the plan last followed it. Pages read this, and not a year of bookings and routines.
CREATE TABLE plan_busy_times (
    plan_id  uuid PRIMARY KEY,
    user_id  uuid NOT NULL,
    starts   timestamptz[] NOT NULL,
    ends     timestamptz[] NOT NULL,
    clashing jsonb NOT NULL, -- the commitments that overlap the plan's own classes
    FOREIGN KEY (user_id, plan_id) REFERENCES user_plans (user_id, id) ON DELETE CASCADE
);
ALTER TABLE plan_busy_times ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
CREATE POLICY own_rows ON plan_busy_times USING (may_see(user_id));

-- A merge closes only somebody who has nothing private, so that none of it is lost and staff gain none of it.
CREATE OR REPLACE FUNCTION has_nothing_beyond(person uuid, club uuid) RETURNS boolean LANGUAGE sql STABLE
RETURN EXISTS (SELECT FROM users WHERE id = person AND email LIKE '%@guest.invalid')
    AND NOT EXISTS (SELECT FROM club_members WHERE user_id = person AND club_id <> club)
    AND NOT EXISTS (SELECT FROM orders WHERE for_user_id = person AND club_id <> club)
    AND NOT EXISTS (SELECT FROM user_plans WHERE user_id = person)
    AND NOT EXISTS (SELECT FROM study_plans WHERE user_id = person)
    AND NOT EXISTS (SELECT FROM appointments WHERE user_id = person)
    AND NOT EXISTS (SELECT FROM timetables WHERE user_id = person)
    AND NOT EXISTS (SELECT FROM training_logs WHERE user_id = person)
    AND NOT EXISTS (SELECT FROM training_preferences WHERE user_id = person)
    AND NOT EXISTS (SELECT FROM training_drafts WHERE user_id = person)
    AND NOT EXISTS (SELECT FROM plan_drafts WHERE user_id = person)
    AND NOT EXISTS (SELECT FROM courses WHERE user_id = person);
