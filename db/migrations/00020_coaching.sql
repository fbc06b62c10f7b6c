-- +goose Up

-- A person shares their plan with a club. Leaving the club ends that.
CREATE TABLE plan_shares (
    club_id    uuid NOT NULL,
    user_id    uuid NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (club_id, user_id),
    FOREIGN KEY (club_id, user_id) REFERENCES club_members ON DELETE CASCADE
);

CREATE TABLE assignments (
    id           uuid PRIMARY KEY,
    club_id      uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    created_by   uuid REFERENCES users ON DELETE SET NULL,
    root_id      uuid, -- the class whose people get it
    work         jsonb NOT NULL, -- a goal or a training programme
    due          date,
    repeats      boolean NOT NULL, -- another follows once this one is due
    is_template  boolean NOT NULL,
    is_withdrawn boolean NOT NULL,
    version      integer NOT NULL, -- rises with every change that plans must follow
    created_at   timestamptz NOT NULL,
    UNIQUE (club_id, id),
    FOREIGN KEY (club_id, root_id) REFERENCES events (club_id, id) ON DELETE SET NULL (root_id)
);
CREATE INDEX assignments_class ON assignments (root_id) WHERE root_id IS NOT NULL;
CREATE INDEX assignments_author ON assignments (created_by);

CREATE TABLE assignees (
    club_id         uuid NOT NULL,
    assignment_id   uuid NOT NULL,
    user_id         uuid NOT NULL,
    is_removed      boolean NOT NULL DEFAULT false,
    applied_version integer NOT NULL DEFAULT 0, -- the version that their plan last followed
    applied_plan_id uuid,
    PRIMARY KEY (assignment_id, user_id),
    FOREIGN KEY (club_id, assignment_id) REFERENCES assignments (club_id, id) ON DELETE CASCADE,
    FOREIGN KEY (club_id, user_id) REFERENCES club_members ON DELETE CASCADE
);
CREATE INDEX assignees_user ON assignees (user_id, club_id);

-- The guardians who have asked for the weekly mail.
CREATE TABLE weekly_mails (
    user_id uuid PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    send_at timestamptz NOT NULL
);

-- It has no foreign key, because a plan outlives the club that set its work.
ALTER TABLE plan_sessions ADD assignment_id uuid;
CREATE INDEX plan_sessions_assignment ON plan_sessions (assignment_id, user_id) WHERE assignment_id IS NOT NULL;

-- Staff look after everybody in their club. A coach looks after those with a place on a date of theirs that is to come, or
-- that ended within 90 days.
CREATE FUNCTION looks_after(coach uuid, club uuid, person uuid, moment timestamptz) RETURNS boolean LANGUAGE sql STABLE
RETURN EXISTS (
    SELECT FROM club_members m WHERE m.club_id = club AND m.user_id = coach AND (m.role > 'coach' OR m.role = 'coach' AND EXISTS (
        SELECT FROM registrations r JOIN occurrences o ON o.root_id = r.root_id AND o.id = coalesce(r.occurrence_id, o.id)
        WHERE r.user_id = person AND r.club_id = club AND r.status = 'CONFIRMED'
          AND o.coach_id = coach AND o.cancelled_at IS NULL AND o.ends_at > moment - interval '90 days'
    ))
);

-- Whether a person shares with a club in which this transaction's coach looks after them. DB.AsCoach sets the variables.
CREATE FUNCTION is_shared(club uuid, person uuid) RETURNS boolean LANGUAGE sql STABLE
RETURN EXISTS (SELECT FROM plan_shares s WHERE s.club_id = club AND s.user_id = person) AND looks_after(
    nullif(current_setting('dayloom.coach_id', true), '')::uuid, club, person, nullif(current_setting('dayloom.now', true), '')::timestamptz
);

CREATE FUNCTION is_shared_work(assignment uuid, person uuid) RETURNS boolean LANGUAGE sql STABLE
RETURN EXISTS (SELECT FROM assignments a WHERE a.id = assignment AND is_shared(a.club_id, person));

CREATE FUNCTION is_shared_session(session uuid) RETURNS boolean LANGUAGE sql STABLE
RETURN EXISTS (SELECT FROM plan_sessions s WHERE s.id = session AND is_shared_work(s.assignment_id, s.user_id));

CREATE POLICY shared_work ON plan_sessions FOR SELECT USING (assignment_id IS NOT NULL AND is_shared_work(assignment_id, user_id));
CREATE POLICY shared_work ON training_logs FOR SELECT USING (session_id IS NOT NULL AND is_shared_session(session_id));
