-- +goose Up
CREATE EXTENSION IF NOT EXISTS btree_gist;

CREATE TABLE resource_types (
    id               uuid PRIMARY KEY,
    club_id          uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    name             text NOT NULL CHECK (char_length(name) BETWEEN 1 AND 100),
    color            text NOT NULL,
    background_color text NOT NULL,
    UNIQUE (club_id, id)
);
CREATE UNIQUE INDEX resource_types_name_key ON resource_types (club_id, lower(name));

CREATE TABLE resources (
    id               uuid PRIMARY KEY,
    club_id          uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    resource_type_id uuid NOT NULL,
    title            text NOT NULL CHECK (char_length(title) BETWEEN 1 AND 200),
    description      text NOT NULL,
    color            text NOT NULL, -- empty takes the type's
    background_color text NOT NULL,
    position         integer NOT NULL,
    is_active        boolean NOT NULL,
    UNIQUE (club_id, id),
    CONSTRAINT resources_type_fkey FOREIGN KEY (club_id, resource_type_id) REFERENCES resource_types (club_id, id)
);

CREATE TABLE business_hours (
    club_id      uuid NOT NULL,
    resource_id  uuid NOT NULL,
    position     integer NOT NULL,
    weekdays     integer[] NOT NULL CHECK (cardinality(weekdays) > 0), -- 0 is Sunday
    start_minute integer NOT NULL,
    end_minute   integer NOT NULL,
    PRIMARY KEY (club_id, resource_id, position),
    FOREIGN KEY (club_id, resource_id) REFERENCES resources (club_id, id) ON DELETE CASCADE,
    CHECK (0 <= start_minute AND start_minute < end_minute AND end_minute <= 1440)
);

CREATE TYPE event_type AS ENUM ('BLOCK', 'BOOKABLE', 'COACHING_SLOT');
CREATE TYPE registration_type AS ENUM ('PER_INSTANCE', 'PER_SERIES');

CREATE TABLE events (
    id                uuid PRIMARY KEY,
    club_id           uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    uid               text NOT NULL,
    family_id         uuid NOT NULL, -- shared by the parts of a series that was split; the first part's id
    parent_event_id   uuid, -- with recurrence_id, marks the override of one date
    recurrence_id     timestamptz,
    title             text NOT NULL CHECK (char_length(title) BETWEEN 1 AND 500),
    description       text NOT NULL,
    starts_at         timestamptz NOT NULL,
    ends_at           timestamptz NOT NULL,
    local_start       timestamp NOT NULL, -- the wall clock that recurs, which starts_at cannot tell in a skipped hour
    all_day           boolean NOT NULL,
    timezone          text NOT NULL,
    rrule             text NOT NULL,
    exdates           timestamptz[] NOT NULL,
    color             text NOT NULL,
    background_color  text NOT NULL,
    event_type        event_type NOT NULL,
    is_blocking       boolean NOT NULL,
    is_public         boolean NOT NULL,
    max_participants  integer CHECK (max_participants > 0),
    registration_type registration_type NOT NULL,
    coach_id          uuid REFERENCES users ON DELETE SET NULL,
    created_by        uuid REFERENCES users ON DELETE SET NULL,
    version           integer NOT NULL, -- rises with every change
    created_at        timestamptz NOT NULL,
    updated_at        timestamptz NOT NULL,
    deleted_at        timestamptz,
    UNIQUE (club_id, id),
    FOREIGN KEY (club_id, family_id) REFERENCES events (club_id, id),
    FOREIGN KEY (club_id, parent_event_id) REFERENCES events (club_id, id) ON DELETE CASCADE,
    CONSTRAINT events_override_key UNIQUE (parent_event_id, recurrence_id) DEFERRABLE INITIALLY DEFERRED,
    CHECK (starts_at <= ends_at), -- only a file can give no length
    CHECK ((parent_event_id IS NULL) = (recurrence_id IS NULL)),
    CHECK (NOT (event_type = 'BLOCK' AND is_public))
);
CREATE UNIQUE INDEX events_uid_key ON events (club_id, uid) WHERE parent_event_id IS NULL AND deleted_at IS NULL;
CREATE INDEX events_family ON events (family_id);

CREATE TABLE event_resources (
    club_id     uuid NOT NULL,
    event_id    uuid NOT NULL,
    resource_id uuid NOT NULL,
    PRIMARY KEY (event_id, resource_id),
    FOREIGN KEY (club_id, event_id) REFERENCES events (club_id, id) ON DELETE CASCADE,
    FOREIGN KEY (club_id, resource_id) REFERENCES resources (club_id, id) ON DELETE CASCADE
);
CREATE INDEX event_resources_resource ON event_resources (resource_id);

CREATE TABLE occurrences (
    id            uuid PRIMARY KEY,
    club_id       uuid NOT NULL,
    event_id      uuid NOT NULL, -- the series
    source_id     uuid NOT NULL, -- where its details are: the series, or this date's override
    family_id     uuid NOT NULL,
    recurrence_id timestamptz NOT NULL, -- the start that the rule gives it
    starts_at     timestamptz NOT NULL,
    ends_at       timestamptz NOT NULL,
    all_day       boolean NOT NULL,
    resource_ids  uuid[] NOT NULL,
    coach_id      uuid REFERENCES users ON DELETE SET NULL,
    is_blocking   boolean NOT NULL,
    capacity      integer,
    taken         integer NOT NULL DEFAULT 0,
    cancelled_at  timestamptz,
    UNIQUE (club_id, id),
    FOREIGN KEY (club_id, event_id) REFERENCES events (club_id, id) ON DELETE CASCADE,
    FOREIGN KEY (club_id, source_id) REFERENCES events (club_id, id),
    CHECK (starts_at <= ends_at),
    CONSTRAINT occurrences_capacity_check CHECK (taken >= 0 AND (capacity IS NULL OR taken <= capacity))
) WITH (fillfactor = 90);
CREATE INDEX occurrences_family ON occurrences (family_id, starts_at);
CREATE INDEX occurrences_source ON occurrences (source_id);
CREATE INDEX occurrences_during ON occurrences USING gist (club_id, tstzrange(starts_at, ends_at)) WHERE cancelled_at IS NULL;

-- One row for each resource, and for the coach, of each live occurrence.
CREATE TABLE claims (
    club_id       uuid NOT NULL,
    occurrence_id uuid NOT NULL,
    holder_id     uuid NOT NULL, -- the resource or the coach
    resource_id   uuid CHECK (resource_id = holder_id), -- null for a coach
    starts_at     timestamptz NOT NULL,
    ends_at       timestamptz NOT NULL,
    is_blocking   boolean NOT NULL,
    PRIMARY KEY (occurrence_id, holder_id),
    FOREIGN KEY (club_id, occurrence_id) REFERENCES occurrences (club_id, id) ON DELETE CASCADE,
    FOREIGN KEY (club_id, resource_id) REFERENCES resources (club_id, id) ON DELETE CASCADE,
    CONSTRAINT claims_no_clash EXCLUDE USING gist (holder_id WITH =, tstzrange(starts_at, ends_at) WITH &&) WHERE (is_blocking)
);
CREATE INDEX claims_not_blocking ON claims USING gist (holder_id, tstzrange(starts_at, ends_at)) WHERE NOT is_blocking;
