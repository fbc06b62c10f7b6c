-- +goose Up
-- A club that exists already is of no particular kind, and keeps every part.
ALTER TABLE clubs
    ADD kind text NOT NULL DEFAULT 'general',
    ADD parts text[] NOT NULL DEFAULT '{hire,classes,courses,lessons,shop,plans}',
    ADD brand_color text NOT NULL DEFAULT '',
    ADD about text NOT NULL DEFAULT '',
    ADD address text NOT NULL DEFAULT '',
    ADD phone text NOT NULL DEFAULT '',
    ADD logo_version text NOT NULL DEFAULT '';

-- Every request reads its club's row, so the picture is kept apart.
CREATE TABLE club_logos (
    club_id uuid PRIMARY KEY REFERENCES clubs ON DELETE CASCADE,
    png bytea NOT NULL
);

-- Every short name that a club has or has had. Links with an earlier one go on working, so no other club may take it.
CREATE TABLE club_short_names (
    short_name text PRIMARY KEY,
    club_id uuid NOT NULL REFERENCES clubs ON DELETE CASCADE
);
CREATE INDEX club_short_names_club ON club_short_names (club_id);
INSERT INTO club_short_names SELECT short_name, id FROM clubs;

-- A pause moves a membership's end, so the types that clubs already sell leave it to staff until the club says otherwise.
UPDATE tiers SET only_staff_pause = true;
