-- +goose Up

-- A stand-in holds what one club keeps for an address until the address's owner takes it over. It cannot sign in, and
-- an account may have the same address.
ALTER TABLE users
    ADD stand_in_for    uuid REFERENCES clubs ON DELETE CASCADE,
    ADD feed_generation integer NOT NULL DEFAULT 0, -- raising it ends the private feed's address
    DROP CONSTRAINT users_email_key,
    ADD CONSTRAINT users_email_key UNIQUE NULLS NOT DISTINCT (email, stand_in_for);

CREATE TABLE api_keys (
    id           uuid PRIMARY KEY,
    user_id      uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    name         text NOT NULL,
    key_hash     bytea NOT NULL UNIQUE,
    created_at   timestamptz NOT NULL,
    last_used_at timestamptz
);
CREATE INDEX api_keys_user ON api_keys (user_id);

-- A file between its upload and its import.
CREATE TABLE uploads (
    id         uuid PRIMARY KEY,
    club_id    uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    user_id    uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    name       text NOT NULL,
    content    bytea NOT NULL,
    expires_at timestamptz NOT NULL
);

-- What a file last said about an event or a member, to tell the file's changes from those made here.
CREATE TABLE imported_events (
    club_id     uuid NOT NULL,
    event_id    uuid PRIMARY KEY,
    fingerprint bytea NOT NULL,
    exdates     timestamptz[] NOT NULL,
    FOREIGN KEY (club_id, event_id) REFERENCES events (club_id, id) ON DELETE CASCADE
);

CREATE TABLE imported_members (
    club_id     uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    user_id     uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    credits     integer NOT NULL,
    tier_id     uuid,
    member_till date,
    PRIMARY KEY (club_id, user_id)
);
CREATE INDEX imported_members_user ON imported_members (user_id);

-- A range of no length overlaps nothing, so the other indexes cannot find these.
CREATE INDEX occurrences_instants ON occurrences (club_id, starts_at) WHERE starts_at = ends_at;
CREATE INDEX occurrences_coach ON occurrences (coach_id, ends_at) WHERE coach_id IS NOT NULL;

CREATE TABLE timetables (
    id            uuid PRIMARY KEY,
    user_id       uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    name          text NOT NULL,
    timezone      text NOT NULL, -- for times that name none
    sealed_url    bytea, -- null for an upload
    host          text NOT NULL, -- all of the URL that is ever shown, as the rest is often a secret
    etag          text NOT NULL,
    last_modified text NOT NULL,
    warnings      text[] NOT NULL,
    failure       text NOT NULL, -- why the last refresh failed; empty if it did not
    read_at       timestamptz NOT NULL, -- when the copy was last known to be good
    refresh_at    timestamptz NOT NULL,
    UNIQUE (user_id, id)
);
CREATE INDEX timetables_due ON timetables (refresh_at);

-- The last good copy, apart so that lists do not carry it.
CREATE TABLE timetable_files (
    timetable_id uuid PRIMARY KEY REFERENCES timetables ON DELETE CASCADE,
    content      bytea NOT NULL
);

CREATE TABLE timetable_dates (
    user_id      uuid NOT NULL,
    timetable_id uuid NOT NULL,
    title        text NOT NULL,
    starts_at    timestamptz NOT NULL,
    ends_at      timestamptz NOT NULL,
    all_day      boolean NOT NULL,
    FOREIGN KEY (user_id, timetable_id) REFERENCES timetables (user_id, id) ON DELETE CASCADE
);
CREATE INDEX timetable_dates_user ON timetable_dates (user_id, ends_at);
CREATE INDEX timetable_dates_timetable ON timetable_dates (timetable_id);
