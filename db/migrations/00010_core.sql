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

-- A sale is what was bought. A supplement is the rest of its price, after a hire has been made longer. A fee is charged
-- beside it.
CREATE TYPE order_kind AS ENUM ('sale', 'supplement', 'fee');

ALTER TABLE orders
    ADD for_user_id       uuid REFERENCES users ON DELETE SET NULL, -- the attendee; user_id is the payer
    ADD kind              order_kind NOT NULL DEFAULT 'sale',
    ADD lead_order_id     uuid, -- the order in whose checkout this one is paid too
    ADD free_cancel_min   integer NOT NULL DEFAULT 0, -- the rule at the time of the sale
    ADD free_cancel_until timestamptz, -- a later deadline, given when the club changed the booking
    ADD forfeited_at      timestamptz, -- when the place was cancelled too late to get anything back
    ADD hire_minutes      integer NOT NULL DEFAULT 0, -- how much of a hire has been charged for
    ADD hourly_amount     bigint NOT NULL DEFAULT 0, -- a hire's price for an hour at the time of the sale
    ADD FOREIGN KEY (club_id, lead_order_id) REFERENCES orders (club_id, id),
    DROP CONSTRAINT orders_registration_id_key;

UPDATE orders SET for_user_id = user_id;

-- Earlier orders did not record their terms, so they take the ones that hold for them now.
UPDATE orders o
SET free_cancel_min = coalesce(e.free_cancel_min, c.free_cancel_min),
    hire_minutes = CASE WHEN e.is_hire THEN d.minutes ELSE 0 END,
    hourly_amount = CASE WHEN NOT e.is_hire THEN 0
                         WHEN (p.price_in_cents * d.minutes + 30) / 60 = o.amount THEN p.price_in_cents
                         ELSE round(o.amount * 60.0 / d.minutes) END,
    forfeited_at = CASE WHEN r.cancel_reason IN ('by_member', 'left_club') AND o.status IN ('DUE', 'PAID')
                             AND (o.amount > 0 OR o.credits > 0) THEN r.cancelled_at END
FROM registrations r
JOIN clubs c ON c.id = r.club_id
CROSS JOIN LATERAL (
    SELECT source_id, greatest(extract(epoch FROM ends_at - starts_at)::int / 60, 1) AS minutes FROM occurrences
    WHERE id = coalesce(r.occurrence_id, (
        SELECT id FROM occurrences WHERE root_id = r.root_id ORDER BY cancelled_at IS NOT NULL, starts_at DESC LIMIT 1
    ))
) d
JOIN events e ON e.id = d.source_id
LEFT JOIN products p ON p.id = e.product_id
WHERE r.id = o.registration_id;

DROP INDEX orders_payment_key;
CREATE UNIQUE INDEX orders_payment_key ON orders (club_id, provider_order_id) WHERE provider_order_id <> '' AND lead_order_id IS NULL;
CREATE UNIQUE INDEX orders_sale_key ON orders (registration_id) WHERE kind = 'sale';
CREATE INDEX orders_beside_sale ON orders (registration_id) WHERE kind <> 'sale';
CREATE INDEX orders_attendee ON orders (for_user_id);
CREATE INDEX orders_lead ON orders (lead_order_id) WHERE lead_order_id IS NOT NULL;

-- True for a place in a members-only event that was given because of a membership, and so ends with it.
ALTER TABLE registrations ADD needs_membership boolean NOT NULL DEFAULT false;
UPDATE registrations r SET needs_membership = true
FROM occurrences o JOIN events e ON e.id = o.source_id
WHERE r.status <> 'CANCELLED' AND o.root_id = r.root_id AND o.id = coalesce(r.occurrence_id, o.id) AND e.members_only
  AND EXISTS (
    SELECT FROM memberships m
    WHERE m.user_id = r.user_id AND m.club_id = r.club_id AND m.is_active
      AND m.current_period_start <= o.starts_at AND m.current_period_end > o.starts_at
  );
DROP INDEX registrations_user;
CREATE INDEX registrations_user ON registrations (user_id, root_id);

-- Credits that come back after their batch has run out go into a new one, which names the old one and the order
-- that gave them back.
ALTER TABLE credit_batches
    ADD replaces_id   uuid,
    ADD returned_from uuid,
    ADD FOREIGN KEY (club_id, returned_from) REFERENCES orders (club_id, id),
    ADD FOREIGN KEY (club_id, replaces_id) REFERENCES credit_batches (club_id, id);

-- What each transaction has changed of what calendars show. Writers only add rows, so they never wait for each other
-- here. A cached page is good for as long as no row concerns it that its own snapshot could not see.
CREATE TABLE calendar_changes (
    xact       xid8 NOT NULL DEFAULT pg_current_xact_id(),
    subject_id uuid NOT NULL, -- a club, or a coach, who may appear in several clubs
    days       daterange NOT NULL DEFAULT '(,)', -- in UTC
    PRIMARY KEY (xact, subject_id, days)
);

CREATE FUNCTION utc_days(starts_at timestamptz, ends_at timestamptz) RETURNS daterange LANGUAGE sql IMMUTABLE
RETURN daterange((starts_at AT TIME ZONE 'UTC')::date, (ends_at AT TIME ZONE 'UTC')::date, '[]');

-- Triggers write the table, so that no change can forget to.

-- +goose StatementBegin
CREATE FUNCTION note_changed_dates() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO calendar_changes (subject_id, days)
    SELECT club_id, utc_days(min(starts_at), max(ends_at)) FROM dates GROUP BY club_id
    ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;

CREATE FUNCTION note_old_date() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO calendar_changes (subject_id, days) VALUES (OLD.club_id, utc_days(OLD.starts_at, OLD.ends_at)) ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;

CREATE FUNCTION note_changed_event() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO calendar_changes (subject_id, days)
    SELECT club_id, utc_days(min(starts_at), max(ends_at)) FROM occurrences WHERE source_id = NEW.id GROUP BY club_id
    ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;

-- A coach who is busy in one club cannot be booked in another.
CREATE FUNCTION note_busy_coaches() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO calendar_changes (subject_id, days)
    SELECT holder_id, utc_days(min(starts_at), max(ends_at)) FROM changed WHERE resource_id IS NULL AND is_blocking GROUP BY holder_id
    ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;

-- For a change that shows on any day. The trigger's argument is the column that has the subject's id.
CREATE FUNCTION note_changed_subject() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO calendar_changes (subject_id) VALUES ((to_jsonb(coalesce(NEW, OLD)) ->> TG_ARGV[0])::uuid) ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;
-- +goose StatementEnd

CREATE TRIGGER note_insert AFTER INSERT ON occurrences REFERENCING NEW TABLE AS dates EXECUTE FUNCTION note_changed_dates();
CREATE TRIGGER note_update AFTER UPDATE ON occurrences REFERENCING NEW TABLE AS dates EXECUTE FUNCTION note_changed_dates();
CREATE TRIGGER note_delete AFTER DELETE ON occurrences REFERENCING OLD TABLE AS dates EXECUTE FUNCTION note_changed_dates();
CREATE TRIGGER note_move AFTER UPDATE OF starts_at, ends_at ON occurrences FOR EACH ROW
    WHEN ((OLD.starts_at, OLD.ends_at) <> (NEW.starts_at, NEW.ends_at)) EXECUTE FUNCTION note_old_date();

-- A change to one date also touches these columns of its series, which no calendar shows.
CREATE TRIGGER note_update AFTER UPDATE ON events FOR EACH ROW
    WHEN (to_jsonb(OLD) - '{version,updated_at,exdates}'::text[] <> to_jsonb(NEW) - '{version,updated_at,exdates}'::text[])
    EXECUTE FUNCTION note_changed_event();

CREATE TRIGGER note_insert AFTER INSERT ON claims REFERENCING NEW TABLE AS changed EXECUTE FUNCTION note_busy_coaches();
CREATE TRIGGER note_update AFTER UPDATE ON claims REFERENCING NEW TABLE AS changed EXECUTE FUNCTION note_busy_coaches();
CREATE TRIGGER note_delete AFTER DELETE ON claims REFERENCING OLD TABLE AS changed EXECUTE FUNCTION note_busy_coaches();

CREATE TRIGGER note_change AFTER UPDATE ON clubs FOR EACH ROW EXECUTE FUNCTION note_changed_subject('id');
CREATE TRIGGER note_change AFTER INSERT OR UPDATE OR DELETE ON resources FOR EACH ROW EXECUTE FUNCTION note_changed_subject('club_id');
CREATE TRIGGER note_change AFTER INSERT OR UPDATE OR DELETE ON resource_types FOR EACH ROW EXECUTE FUNCTION note_changed_subject('club_id');
CREATE TRIGGER note_change AFTER INSERT OR UPDATE OR DELETE ON business_hours FOR EACH ROW EXECUTE FUNCTION note_changed_subject('club_id');
CREATE TRIGGER note_joined AFTER INSERT OR UPDATE ON club_members FOR EACH ROW
    WHEN (NEW.role > 'member') EXECUTE FUNCTION note_changed_subject('club_id');
CREATE TRIGGER note_left AFTER UPDATE OR DELETE ON club_members FOR EACH ROW
    WHEN (OLD.role > 'member') EXECUTE FUNCTION note_changed_subject('club_id');
CREATE TRIGGER note_name AFTER UPDATE OF name ON users FOR EACH ROW
    WHEN (OLD.name <> NEW.name) EXECUTE FUNCTION note_changed_subject('id');
