-- +goose Up
CREATE TYPE registration_status AS ENUM ('CONFIRMED', 'HELD', 'WAITLISTED', 'OFFERED', 'CANCELLED');

CREATE TABLE registrations (
    id            uuid PRIMARY KEY,
    club_id       uuid NOT NULL,
    user_id       uuid REFERENCES users ON DELETE SET NULL, -- the club's books outlive an account
    family_id     uuid NOT NULL,
    occurrence_id uuid, -- null for a place in the whole series
    status        registration_status NOT NULL,
    expires_at    timestamptz, -- when a hold or an offer lapses
    created_at    timestamptz NOT NULL,
    confirmed_at  timestamptz,
    cancelled_at  timestamptz,
    cancel_reason text NOT NULL DEFAULT '',
    UNIQUE (club_id, id),
    FOREIGN KEY (club_id, family_id) REFERENCES events (club_id, id) ON DELETE CASCADE,
    FOREIGN KEY (club_id, occurrence_id) REFERENCES occurrences (club_id, id) ON DELETE CASCADE,
    CHECK ((status = 'CANCELLED') = (cancelled_at IS NOT NULL)),
    CHECK ((status IN ('HELD', 'OFFERED')) = (expires_at IS NOT NULL))
);
CREATE UNIQUE INDEX registrations_live_date_key ON registrations (occurrence_id, user_id) WHERE status <> 'CANCELLED';
CREATE UNIQUE INDEX registrations_live_series_key ON registrations (family_id, user_id)
    WHERE status <> 'CANCELLED' AND occurrence_id IS NULL;
CREATE INDEX registrations_user ON registrations (user_id);
CREATE INDEX registrations_family ON registrations (family_id, occurrence_id);
CREATE INDEX registrations_cancelled ON registrations (occurrence_id) WHERE status = 'CANCELLED';
CREATE INDEX registrations_expiry ON registrations (expires_at) WHERE expires_at IS NOT NULL;
