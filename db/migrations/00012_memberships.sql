-- +goose Up
ALTER TABLE memberships
    ADD counted_from timestamptz, -- periods end whole months after this; null means after current_period_start
    ADD grace_until  timestamptz, -- it holds until then, although unpaid, because a provider is collecting its renewal
    ADD next_tier_id uuid,        -- what its next renewal is to buy instead
    ADD FOREIGN KEY (club_id, next_tier_id) REFERENCES tiers (club_id, id);

-- What a pack or a tier promised when it was ordered, beyond what the order itself keeps.
CREATE TABLE order_terms (
    order_id          uuid PRIMARY KEY,
    club_id           uuid NOT NULL,
    validity_days     integer NOT NULL,
    credits_per_month integer NOT NULL,
    FOREIGN KEY (club_id, order_id) REFERENCES orders (club_id, id) ON DELETE CASCADE
);

-- The stretch of a membership that each order pays for. Time that staff gave has no row, and a refund deletes one.
CREATE TABLE membership_periods (
    order_id      uuid PRIMARY KEY,
    club_id       uuid NOT NULL,
    membership_id uuid NOT NULL,
    starts_at     timestamptz NOT NULL,
    ends_at       timestamptz NOT NULL,
    FOREIGN KEY (club_id, order_id) REFERENCES orders (club_id, id) ON DELETE CASCADE,
    FOREIGN KEY (club_id, membership_id) REFERENCES memberships (club_id, id) ON DELETE CASCADE
);
CREATE INDEX membership_periods_membership ON membership_periods (membership_id);

-- Chargebacks, kept so that each is announced once and a lost one is counted once.
CREATE TABLE disputes (
    club_id             uuid NOT NULL,
    provider_dispute_id text NOT NULL,
    order_id            uuid NOT NULL,
    state               text NOT NULL CHECK (state IN ('open', 'won', 'lost')),
    PRIMARY KEY (club_id, provider_dispute_id),
    FOREIGN KEY (club_id, order_id) REFERENCES orders (club_id, id) ON DELETE CASCADE
);
CREATE INDEX disputes_order ON disputes (order_id);

INSERT INTO order_terms (order_id, club_id, validity_days, credits_per_month)
SELECT o.id, o.club_id, coalesce(p.validity_days, 0), coalesce(t.credits_per_month, 0)
FROM orders o LEFT JOIN products p ON p.id = o.product_id LEFT JOIN tiers t ON t.id = o.tier_id
WHERE t.id IS NOT NULL OR p.category = 'CREDIT_PACK';

-- Stored periods were counted in UTC. A monthly one ends when its credits do. Any other is found by counting back from
-- the membership's end, one cycle for each later order.
INSERT INTO membership_periods (order_id, club_id, membership_id, starts_at, ends_at)
SELECT order_id, club_id, membership_id, (ends_at - cycle) AT TIME ZONE 'UTC', ends_at AT TIME ZONE 'UTC'
FROM (
    SELECT o.id AS order_id, o.club_id, o.membership_id, c.cycle, coalesce(
        b.expires_at AT TIME ZONE 'UTC',
        (m.current_period_end AT TIME ZONE 'UTC') - c.cycle * (row_number() OVER (PARTITION BY m.id ORDER BY o.id DESC) - 1)
    ) AS ends_at
    FROM orders o
    JOIN memberships m ON m.id = o.membership_id
    JOIN tiers t ON t.id = m.tier_id
    CROSS JOIN LATERAL (SELECT CASE t.billing_cycle WHEN 'yearly' THEN interval '1 year' ELSE interval '1 month' END AS cycle) c
    LEFT JOIN (SELECT order_id, min(expires_at) AS expires_at FROM credit_batches GROUP BY order_id) b
        ON b.order_id = o.id AND t.billing_cycle = 'monthly'
    WHERE o.status = 'PAID'
) paid;
