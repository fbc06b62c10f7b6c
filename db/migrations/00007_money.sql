-- +goose Up
CREATE TYPE payment_method AS ENUM ('free', 'credits', 'desk', 'polar', 'stripe');

ALTER TABLE clubs
    ADD payment_provider payment_method NOT NULL DEFAULT 'desk' CHECK (payment_provider >= 'desk'),
    ADD free_checkout    boolean NOT NULL DEFAULT true,
    ADD hold_min         integer NOT NULL DEFAULT 15;

ALTER TABLE users ADD has_active_subscription boolean NOT NULL DEFAULT false;
ALTER TABLE instance ADD created_at timestamptz NOT NULL DEFAULT now();

-- Kept when a club changes provider, so that its older orders can still be refunded.
CREATE TABLE payment_accounts (
    club_id               uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    provider              payment_method NOT NULL,
    sealed_access_token   bytea NOT NULL,
    sealed_webhook_secret bytea NOT NULL,
    PRIMARY KEY (club_id, provider)
);

CREATE TYPE product_category AS ENUM ('CALENDAR_EVENT', 'COACHING_SLOT', 'COACHING_SESSION', 'CREDIT_PACK');

CREATE TABLE products (
    id             uuid PRIMARY KEY,
    club_id        uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    category       product_category NOT NULL,
    name           text NOT NULL CHECK (char_length(name) BETWEEN 1 AND 200),
    description    text NOT NULL,
    price_in_cents bigint NOT NULL CHECK (price_in_cents >= 0),
    currency       text NOT NULL,
    credits        integer NOT NULL, -- a pack's size
    validity_days  integer NOT NULL,
    is_active      boolean NOT NULL,
    created_by     uuid REFERENCES users ON DELETE SET NULL,
    UNIQUE (club_id, id),
    CHECK ((category = 'CREDIT_PACK') = (credits > 0 AND validity_days > 0))
);

CREATE TYPE billing_cycle AS ENUM ('monthly', 'yearly');

CREATE TABLE tiers (
    id                uuid PRIMARY KEY,
    club_id           uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    name              text NOT NULL,
    description       text NOT NULL,
    billing_cycle     billing_cycle NOT NULL,
    price_in_cents    bigint NOT NULL CHECK (price_in_cents >= 0),
    currency          text NOT NULL,
    credits_per_month integer NOT NULL,
    is_active         boolean NOT NULL,
    UNIQUE (club_id, id)
);

-- The provider's copy of a product or a tier. The row with the club's own id is the product for free bookings.
CREATE TABLE provider_products (
    club_id             uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    provider            payment_method NOT NULL,
    item_id             uuid NOT NULL,
    provider_product_id text NOT NULL,
    provider_price_id   text NOT NULL,
    problem             text NOT NULL, -- why the last sync failed
    PRIMARY KEY (club_id, provider, item_id)
);

ALTER TABLE events
    ADD product_id     uuid,
    ADD credit_cost    integer CHECK (credit_cost > 0),
    ADD credit_pack_id uuid,
    ADD members_only   boolean NOT NULL DEFAULT false,
    ADD FOREIGN KEY (club_id, product_id) REFERENCES products (club_id, id),
    ADD FOREIGN KEY (club_id, credit_pack_id) REFERENCES products (club_id, id),
    ADD CHECK (NOT (event_type = 'BLOCK' AND product_id IS NOT NULL));

ALTER TABLE resources
    ADD hire_product_id uuid, -- its price is for an hour
    ADD FOREIGN KEY (club_id, hire_product_id) REFERENCES products (club_id, id);

CREATE TABLE memberships (
    id                   uuid PRIMARY KEY,
    club_id              uuid NOT NULL,
    user_id              uuid REFERENCES users ON DELETE SET NULL,
    tier_id              uuid NOT NULL,
    is_active            boolean NOT NULL,
    current_period_start timestamptz NOT NULL,
    current_period_end   timestamptz NOT NULL,
    last_monthly_refill  timestamptz,
    cancel_at_period_end boolean NOT NULL,
    method               payment_method NOT NULL,
    subscription_id      text NOT NULL, -- empty unless a provider renews it
    customer_id          text NOT NULL,
    provider_news_at     timestamptz, -- when the newest of the provider's reports about it was made
    ended_at             timestamptz, -- set when it is ended for good, rather than lapsing
    created_at           timestamptz NOT NULL,
    UNIQUE (club_id, id),
    FOREIGN KEY (club_id, tier_id) REFERENCES tiers (club_id, id) ON DELETE CASCADE,
    CHECK (current_period_start < current_period_end)
);
CREATE INDEX memberships_user ON memberships (user_id);
CREATE INDEX memberships_ending ON memberships (current_period_end) WHERE is_active;
CREATE UNIQUE INDEX memberships_subscription_key ON memberships (club_id, subscription_id) WHERE subscription_id <> '';

CREATE TYPE order_status AS ENUM ('PENDING', 'DUE', 'PAID', 'CANCELLED', 'REFUNDED');

CREATE TABLE orders (
    id                uuid PRIMARY KEY,
    club_id           uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    user_id           uuid REFERENCES users ON DELETE SET NULL,
    registration_id   uuid UNIQUE,
    product_id        uuid,
    tier_id           uuid,
    membership_id     uuid,
    title             text NOT NULL, -- this and the amounts are as they were at the sale
    amount            bigint NOT NULL CHECK (amount >= 0),
    currency          text NOT NULL,
    credits           integer NOT NULL, -- paid for a booking, or bought in a pack
    refunded          bigint NOT NULL, -- refunds that are under way count
    method            payment_method NOT NULL,
    status            order_status NOT NULL,
    checkout_id       text NOT NULL,
    checkout_url      text NOT NULL,
    provider_order_id text NOT NULL,
    customer_id       text NOT NULL,
    note              text NOT NULL,
    answer            text NOT NULL,
    created_at        timestamptz NOT NULL,
    paid_at           timestamptz,
    settled_at        timestamptz, -- when the booking was used, or the coaching session delivered
    UNIQUE (club_id, id),
    FOREIGN KEY (club_id, registration_id) REFERENCES registrations (club_id, id),
    FOREIGN KEY (club_id, product_id) REFERENCES products (club_id, id),
    FOREIGN KEY (club_id, tier_id) REFERENCES tiers (club_id, id),
    FOREIGN KEY (club_id, membership_id) REFERENCES memberships (club_id, id),
    CHECK (refunded BETWEEN 0 AND amount),
    CHECK ((status IN ('PAID', 'REFUNDED')) = (paid_at IS NOT NULL))
);
CREATE INDEX orders_user ON orders (user_id);
CREATE INDEX orders_due ON orders (club_id) WHERE status = 'DUE';
CREATE INDEX orders_unsettled ON orders (product_id) WHERE product_id IS NOT NULL AND settled_at IS NULL;
CREATE INDEX orders_checkout ON orders (checkout_id) WHERE checkout_id <> '';
CREATE UNIQUE INDEX orders_payment_key ON orders (club_id, provider_order_id) WHERE provider_order_id <> '';

CREATE TYPE refund_status AS ENUM ('PENDING', 'DONE', 'FAILED');

CREATE TABLE refunds (
    id         uuid PRIMARY KEY,
    club_id    uuid NOT NULL,
    order_id   uuid NOT NULL,
    amount     bigint NOT NULL CHECK (amount > 0),
    status     refund_status NOT NULL,
    problem    text NOT NULL,
    busy_until timestamptz, -- one process at a time may send it
    created_at timestamptz NOT NULL,
    FOREIGN KEY (club_id, order_id) REFERENCES orders (club_id, id) ON DELETE CASCADE
);
CREATE INDEX refunds_order ON refunds (order_id);

-- Webhooks that came before the payment that they are about.
CREATE TABLE early_webhooks (
    club_id    uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    waits_for  text NOT NULL, -- the provider's id of that payment or subscription
    event_id   text NOT NULL,
    event      jsonb NOT NULL,
    created_at timestamptz NOT NULL,
    PRIMARY KEY (club_id, waits_for, event_id)
);

CREATE TYPE credit_source AS ENUM ('subscription', 'pack', 'grant');

CREATE TABLE credit_batches (
    id            uuid PRIMARY KEY,
    club_id       uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    user_id       uuid REFERENCES users ON DELETE SET NULL,
    source        credit_source NOT NULL,
    amount        integer NOT NULL CHECK (amount > 0),
    consumed      integer NOT NULL DEFAULT 0,
    expires_at    timestamptz NOT NULL,
    is_active     boolean NOT NULL DEFAULT true,
    product_id    uuid, -- the kind of pack
    order_id      uuid,
    membership_id uuid,
    once_key      text, -- what it is for, so that it is issued once
    created_at    timestamptz NOT NULL,
    UNIQUE (club_id, id),
    FOREIGN KEY (club_id, product_id) REFERENCES products (club_id, id),
    FOREIGN KEY (club_id, order_id) REFERENCES orders (club_id, id),
    FOREIGN KEY (club_id, membership_id) REFERENCES memberships (club_id, id),
    CHECK (consumed >= 0 AND consumed <= amount)
);
CREATE UNIQUE INDEX credit_batches_once_key ON credit_batches (club_id, once_key) WHERE once_key IS NOT NULL;
CREATE INDEX credit_batches_user ON credit_batches (user_id, club_id);
CREATE INDEX credit_batches_expiry ON credit_batches (expires_at) WHERE is_active;

CREATE TYPE ledger_kind AS ENUM ('issued', 'spent', 'returned', 'withdrawn', 'corrected', 'expired');

-- Leaving out 'expired', which changes no count, a batch's rows add up to its amount less its consumed count.
CREATE TABLE credit_ledger (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    club_id    uuid NOT NULL,
    batch_id   uuid NOT NULL,
    kind       ledger_kind NOT NULL,
    change     integer NOT NULL,
    order_id   uuid,
    actor_id   uuid REFERENCES users ON DELETE SET NULL,
    reason     text NOT NULL,
    created_at timestamptz NOT NULL,
    FOREIGN KEY (club_id, batch_id) REFERENCES credit_batches (club_id, id) ON DELETE CASCADE,
    FOREIGN KEY (club_id, order_id) REFERENCES orders (club_id, id) DEFERRABLE INITIALLY DEFERRED
);
CREATE INDEX credit_ledger_batch ON credit_ledger (batch_id);
CREATE INDEX credit_ledger_order ON credit_ledger (order_id) WHERE order_id IS NOT NULL;

CREATE TABLE upkeep_runs (
    id          uuid PRIMARY KEY,
    started_at  timestamptz NOT NULL,
    finished_at timestamptz,
    summary     text NOT NULL DEFAULT '',
    problem     text NOT NULL DEFAULT ''
);
