-- +goose Up
-- The club's record of what it has sent. Each reader's copy is a row in notices.
CREATE TABLE announcements (
    id           uuid PRIMARY KEY,
    club_id      uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    subject      text NOT NULL,
    body         text NOT NULL,
    members_only boolean NOT NULL,
    tier_names   text[] NOT NULL, -- with class_title, the audience as it was called then
    class_title  text NOT NULL,
    recipients   integer NOT NULL,
    created_by   uuid REFERENCES users ON DELETE SET NULL,
    created_at   timestamptz NOT NULL
);
CREATE INDEX announcements_club ON announcements (club_id, id);
CREATE INDEX announcements_author ON announcements (created_by);
