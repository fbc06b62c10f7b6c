-- +goose Up
ALTER TABLE clubs
    ADD free_cancel_min   integer NOT NULL DEFAULT 0,
    ADD offer_min         integer NOT NULL DEFAULT 120,
    ADD remind_min        integer NOT NULL DEFAULT 120,
    ADD hire_step_min     integer NOT NULL DEFAULT 30 CHECK (hire_step_min > 0),
    ADD hire_shortest_min integer NOT NULL DEFAULT 30,
    ADD hire_longest_min  integer NOT NULL DEFAULT 120,
    ADD hire_days_ahead   integer NOT NULL DEFAULT 14,
    ADD hire_max_held     integer NOT NULL DEFAULT 3;

ALTER TABLE resources ADD is_hireable boolean NOT NULL DEFAULT false;

ALTER TABLE events
    ADD opens_before_min  integer,
    ADD closes_before_min integer,
    ADD free_cancel_min   integer, -- null takes the club's
    ADD is_hire           boolean NOT NULL DEFAULT false,
    ADD hired_by          uuid REFERENCES users ON DELETE SET NULL;

ALTER TABLE users ADD muted_topics text[] NOT NULL DEFAULT '{}';

CREATE INDEX registrations_waiting ON registrations (coalesce(occurrence_id, family_id), id) WHERE status = 'WAITLISTED';

CREATE TABLE attendance (
    club_id         uuid NOT NULL,
    occurrence_id   uuid NOT NULL,
    registration_id uuid NOT NULL,
    attended        boolean NOT NULL, -- false is a no-show
    PRIMARY KEY (occurrence_id, registration_id),
    FOREIGN KEY (club_id, occurrence_id) REFERENCES occurrences (club_id, id) ON DELETE CASCADE,
    FOREIGN KEY (club_id, registration_id) REFERENCES registrations (club_id, id) ON DELETE CASCADE
);

CREATE TABLE history (
    id              uuid PRIMARY KEY,
    club_id         uuid NOT NULL,
    family_id       uuid, -- set for a change to an event
    registration_id uuid, -- set for a change to a registration
    actor_id        uuid REFERENCES users ON DELETE SET NULL, -- null when Dayloom acted by itself
    action          text NOT NULL,
    detail          jsonb NOT NULL,
    created_at      timestamptz NOT NULL,
    FOREIGN KEY (club_id, family_id) REFERENCES events (club_id, id) ON DELETE CASCADE,
    FOREIGN KEY (club_id, registration_id) REFERENCES registrations (club_id, id) ON DELETE CASCADE,
    CHECK ((family_id IS NULL) <> (registration_id IS NULL))
);
CREATE INDEX history_family ON history (family_id) WHERE family_id IS NOT NULL;
CREATE INDEX history_registration ON history (registration_id) WHERE registration_id IS NOT NULL;

-- One row for each reminder sent, so that none is sent twice.
CREATE TABLE reminders (
    subject_id uuid NOT NULL, -- the registration, or whatever else it was about
    starts_at  timestamptz NOT NULL,
    PRIMARY KEY (starts_at, subject_id)
);
