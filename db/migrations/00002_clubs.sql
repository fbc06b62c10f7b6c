-- +goose Up
CREATE TABLE clubs (
    id            uuid PRIMARY KEY,
    short_name    text NOT NULL UNIQUE,
    name          text NOT NULL,
    timezone      text NOT NULL,
    currency      text NOT NULL,
    first_weekday integer NOT NULL CHECK (first_weekday BETWEEN 0 AND 6),
    is_open       boolean NOT NULL,
    embed_sites   text[] NOT NULL DEFAULT '{}', -- empty allows every site
    horizon       timestamptz NOT NULL, -- every date of a series that starts before this has its occurrence row
    is_demo       boolean NOT NULL DEFAULT false,
    created_at    timestamptz NOT NULL
);
CREATE UNIQUE INDEX clubs_name_key ON clubs (lower(name));

-- In rising order of power, so that roles compare in SQL.
CREATE TYPE role AS ENUM ('member', 'coach', 'staff', 'owner');

CREATE TABLE club_members (
    club_id   uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    user_id   uuid NOT NULL REFERENCES users ON DELETE CASCADE,
    role      role NOT NULL,
    joined_at timestamptz NOT NULL,
    PRIMARY KEY (club_id, user_id)
);
CREATE INDEX club_members_user ON club_members (user_id);
CREATE INDEX club_members_team ON club_members (club_id, role) WHERE role > 'member';

CREATE TABLE invitations (
    id         uuid PRIMARY KEY,
    club_id    uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    email      text NOT NULL,
    role       role NOT NULL,
    expires_at timestamptz NOT NULL,
    UNIQUE (email, club_id)
);
