-- +goose Up
-- The flag is on the user's row, which every request reads anyway.
ALTER TABLE users ADD has_second_factor boolean NOT NULL DEFAULT false;
ALTER TABLE clubs ADD requires_second_factor boolean NOT NULL DEFAULT false;

-- A session or a key without this mark is worth nothing while its account has a second factor, however it came to be.
ALTER TABLE sessions ADD passed_second_factor boolean NOT NULL DEFAULT false;
ALTER TABLE api_keys ADD passed_second_factor boolean NOT NULL DEFAULT false;

-- A row is still being set up until its user's flag is set.
CREATE TABLE second_factors (
    user_id       uuid PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    sealed_secret bytea NOT NULL,
    begun_in      uuid NOT NULL, -- the only session that may see the secret
    last_step     bigint NOT NULL DEFAULT 0 -- the half-minute of the last code that was used
);

CREATE TABLE recovery_codes (
    user_id   uuid NOT NULL REFERENCES second_factors ON DELETE CASCADE,
    code_hash bytea NOT NULL,
    PRIMARY KEY (user_id, code_hash)
);

ALTER TYPE link_purpose ADD VALUE 'challenge';
ALTER TYPE link_purpose ADD VALUE 'new_email';
ALTER TABLE account_links ADD new_email text NOT NULL DEFAULT '';

-- People are named only by their ids, and their details only by the names of the fields, so deleting an account leaves
-- nothing of it here.
CREATE TABLE audit_entries (
    id         uuid PRIMARY KEY,
    club_id    uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    created_at timestamptz NOT NULL,
    actor_id   uuid REFERENCES users ON DELETE SET NULL,
    action     text NOT NULL,
    person_id  uuid REFERENCES users ON DELETE SET NULL,
    subject    text NOT NULL,
    fields     jsonb NOT NULL,
    by_import  boolean NOT NULL
);
CREATE INDEX audit_entries_club ON audit_entries (club_id, created_at, id);
CREATE INDEX audit_entries_actor ON audit_entries (actor_id);
CREATE INDEX audit_entries_person ON audit_entries (person_id);
