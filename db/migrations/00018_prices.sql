-- +goose Up

-- Rates, includes and scales are ordered lists that are always read and written whole, with their product or type.
ALTER TABLE products
    ADD rates              jsonb,
    ADD guest_fee_in_cents bigint NOT NULL DEFAULT 0 CHECK (guest_fee_in_cents >= 0),
    ADD once_per_person    boolean NOT NULL DEFAULT false,
    ADD covers_dependants  boolean NOT NULL DEFAULT false,
    ADD is_pro_rata        boolean NOT NULL DEFAULT false,
    ADD refund_scale       jsonb;

ALTER TABLE tiers
    ADD includes          jsonb,
    ADD covers_dependants boolean NOT NULL DEFAULT false;

ALTER TABLE order_terms
    ADD includes          jsonb,
    ADD covers_dependants boolean NOT NULL DEFAULT false;

ALTER TABLE clubs
    ADD hire_members_only        boolean NOT NULL DEFAULT false,
    ADD hire_one_at_a_time       boolean NOT NULL DEFAULT false,
    ADD hire_member_days_ahead   int NOT NULL DEFAULT 0,
    ADD late_cancel_fee_in_cents bigint NOT NULL DEFAULT 0,
    ADD no_show_fee_in_cents     bigint NOT NULL DEFAULT 0,
    ADD fee_currency             text NOT NULL DEFAULT '',
    -- These two spare a booking its queries in a club that has never had either.
    ADD has_includes             boolean NOT NULL DEFAULT false,
    ADD has_quotas               boolean NOT NULL DEFAULT false;

ALTER TABLE orders
    ADD covered_by_id   uuid,        -- the membership that included the place
    ADD priced_at       timestamptz, -- the start that it was priced by, or of the date that a no-show fee is for
    ADD hire_rates      jsonb,       -- those that held for this buyer
    ADD late_cancel_fee bigint NOT NULL DEFAULT 0,
    ADD no_show_fee     bigint NOT NULL DEFAULT 0,
    ADD refund_scale    jsonb,
    ADD was_scaled      boolean NOT NULL DEFAULT false, -- a part went back by that scale
    ADD FOREIGN KEY (club_id, covered_by_id) REFERENCES memberships (club_id, id) ON DELETE SET NULL (covered_by_id);
CREATE INDEX orders_covered_idx ON orders (covered_by_id, priced_at) WHERE covered_by_id IS NOT NULL;

-- A partner is registered on somebody else's hire, and takes no place of their own.
ALTER TABLE registrations
    ADD is_partner boolean NOT NULL DEFAULT false,
    ADD guest_fee  bigint NOT NULL DEFAULT 0, -- what the hirer was charged for this partner
    ADD guests     text[];

CREATE TABLE membership_pauses (
    id            uuid PRIMARY KEY,
    club_id       uuid NOT NULL,
    membership_id uuid NOT NULL,
    starts_at     timestamptz NOT NULL,
    ends_at       timestamptz NOT NULL CHECK (ends_at > starts_at),
    FOREIGN KEY (club_id, membership_id) REFERENCES memberships (club_id, id) ON DELETE CASCADE
);
CREATE INDEX membership_pauses_membership_idx ON membership_pauses (membership_id);

CREATE TABLE quotas (
    id           uuid PRIMARY KEY,
    club_id      uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    per          text NOT NULL CHECK (per IN ('day', 'week', 'month')),
    max_minutes  int,
    max_bookings int,
    tier_ids     uuid[] NOT NULL,
    resource_ids uuid[] NOT NULL,
    hours        jsonb NOT NULL,
    CHECK (max_minutes IS NOT NULL OR max_bookings IS NOT NULL)
);
CREATE INDEX quotas_club_idx ON quotas (club_id);

-- Credits cover their holder's dependants if they were sold so, or if their pack or type does today.
CREATE FUNCTION credits_are_shared(sale uuid, pack uuid, membership uuid) RETURNS boolean LANGUAGE sql STABLE
RETURN EXISTS (SELECT FROM order_terms WHERE order_id = sale AND covers_dependants)
    OR EXISTS (SELECT FROM products WHERE id = pack AND covers_dependants)
    OR EXISTS (SELECT FROM memberships m JOIN tiers t ON t.id = m.tier_id WHERE m.id = membership AND t.covers_dependants);
