-- +goose Up

-- A series that is changed from one date on is split into parts. Its root is the event that it began as, and every
-- part has that event's id here.
ALTER TABLE events RENAME family_id TO root_id;
ALTER TABLE occurrences RENAME family_id TO root_id;
ALTER TABLE registrations RENAME family_id TO root_id;
ALTER TABLE history RENAME family_id TO root_id;
ALTER INDEX events_family RENAME TO events_root;
ALTER INDEX occurrences_family RENAME TO occurrences_root;
ALTER INDEX registrations_family RENAME TO registrations_root;
ALTER INDEX history_family RENAME TO history_root;
ALTER TABLE events RENAME CONSTRAINT events_club_id_family_id_fkey TO events_club_id_root_id_fkey;
ALTER TABLE registrations RENAME CONSTRAINT registrations_club_id_family_id_fkey TO registrations_club_id_root_id_fkey;
ALTER TABLE history RENAME CONSTRAINT history_club_id_family_id_fkey TO history_club_id_root_id_fkey;

ALTER TABLE memberships RENAME provider_news_at TO provider_event_at;
