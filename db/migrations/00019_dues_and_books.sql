-- +goose Up

-- Dues

CREATE TYPE first_period AS ENUM ('pro_rata', 'full');

ALTER TABLE tiers
    ADD tax_percent      double precision NOT NULL DEFAULT 0,
    ADD year_starts_on   text NOT NULL DEFAULT '', -- as in 09-01; empty if each membership has its own anniversary
    ADD first_period     first_period NOT NULL DEFAULT 'pro_rata',
    ADD bill_days_ahead  integer NOT NULL DEFAULT 0, -- 0 sends no bills
    ADD grace_days       integer NOT NULL DEFAULT 0,
    ADD only_staff_pause boolean NOT NULL DEFAULT false,
    ADD refund_scale     jsonb;

ALTER TABLE order_terms
    ADD period_ends_at   timestamptz, -- null unless the order buys a part of the club's year
    ADD withdrawal_scale jsonb; -- the type's refund scale at the sale

-- The orders that ask for a membership's next period. The key lets each period be billed once.
CREATE TABLE membership_bills (
    membership_id uuid NOT NULL,
    starts_at     timestamptz NOT NULL,
    ends_at       timestamptz NOT NULL,
    club_id       uuid NOT NULL,
    order_id      uuid NOT NULL UNIQUE,
    remind_at     timestamptz, -- null once the reminder has been sent, or is no longer needed
    PRIMARY KEY (membership_id, starts_at),
    FOREIGN KEY (club_id, order_id) REFERENCES orders (club_id, id) ON DELETE CASCADE,
    FOREIGN KEY (club_id, membership_id) REFERENCES memberships (club_id, id) ON DELETE CASCADE
);
CREATE INDEX membership_bills_reminder ON membership_bills (remind_at) WHERE remind_at IS NOT NULL;

-- Tax

CREATE TABLE book_settings (
    club_id         uuid PRIMARY KEY REFERENCES clubs ON DELETE CASCADE,
    legal_name      text NOT NULL,
    tax_id          text NOT NULL,
    legal_address   text NOT NULL,
    bank_details    text NOT NULL,
    fee_tax_percent double precision NOT NULL
);

ALTER TABLE products ADD tax_percent double precision NOT NULL DEFAULT 0;
ALTER TABLE orders ADD tax_percent double precision NOT NULL DEFAULT 0;

-- A trigger gives an order its rate, so that no way of selling can forget to. A supplement has the rate of its sale.
-- +goose StatementBegin
CREATE FUNCTION set_order_tax() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    rate double precision;
BEGIN
    IF NEW.kind = 'fee' THEN
        SELECT fee_tax_percent INTO rate FROM book_settings WHERE club_id = NEW.club_id;
    ELSIF NEW.tier_id IS NOT NULL THEN
        SELECT tax_percent INTO rate FROM tiers WHERE id = NEW.tier_id;
    ELSE
        IF NEW.kind = 'supplement' THEN
            SELECT tax_percent INTO rate FROM orders WHERE registration_id = NEW.registration_id AND kind = 'sale' AND amount > 0;
        END IF;
        IF rate IS NULL THEN
            SELECT tax_percent INTO rate FROM products WHERE id = NEW.product_id;
        END IF;
    END IF;
    NEW.tax_percent := coalesce(rate, 0);
    RETURN NEW;
END $$;
-- +goose StatementEnd

CREATE TRIGGER order_tax BEFORE INSERT ON orders FOR EACH ROW WHEN (NEW.amount > 0 AND NEW.tax_percent = 0)
    EXECUTE FUNCTION set_order_tax();

-- The books

CREATE TYPE book_entry_kind AS ENUM ('payment', 'refund', 'returned_refund');

-- One row for each time that money has moved. Rows are only ever added, so a past month cannot change.
CREATE TABLE book_entries (
    club_id     uuid NOT NULL,
    is_refund   boolean NOT NULL, -- refunds are numbered apart from what comes in
    number      integer NOT NULL,
    kind        book_entry_kind NOT NULL,
    order_id    uuid NOT NULL,
    refund_id   uuid,
    way         text NOT NULL, -- a tender, a provider, or "desk" where staff did not say
    amount      bigint NOT NULL, -- this and the tax are negative for a refund
    tax         bigint NOT NULL,
    tax_percent double precision NOT NULL,
    currency    text NOT NULL,
    moved_at    timestamptz NOT NULL,
    timezone    text NOT NULL, -- the club's at the time, which fixes the day
    issuer      text NOT NULL, -- the club's legal details at the time
    PRIMARY KEY (club_id, is_refund, number),
    FOREIGN KEY (club_id, order_id) REFERENCES orders (club_id, id) ON DELETE CASCADE
);
CREATE INDEX book_entries_order ON book_entries (order_id);
CREATE INDEX book_entries_day ON book_entries (club_id, moved_at);

-- The last numbers that were given. A sequence would leave a gap at each rollback.
CREATE TABLE book_numbers (
    club_id     uuid NOT NULL REFERENCES clubs ON DELETE CASCADE,
    is_refund   boolean NOT NULL,
    last_number integer NOT NULL,
    PRIMARY KEY (club_id, is_refund)
);

ALTER TABLE refunds ADD returned_at timestamptz; -- when the bank sent back one that had been made

INSERT INTO book_entries
SELECT o.club_id, m.is_refund, row_number() OVER (PARTITION BY o.club_id, m.is_refund ORDER BY m.moved_at, o.id, m.refund_id),
       CASE WHEN m.is_refund THEN 'refund' ELSE 'payment' END::book_entry_kind, o.id, m.refund_id,
       coalesce(o.paid_by::text, o.method::text), m.amount, 0, 0, o.currency, m.moved_at, c.timezone, ''
FROM (
    SELECT false AS is_refund, id AS order_id, NULL::uuid AS refund_id, amount, paid_at AS moved_at
    FROM orders WHERE amount > 0 AND paid_at IS NOT NULL
    UNION ALL
    SELECT true, order_id, id, -amount, coalesce(done_at, created_at) FROM refunds WHERE status = 'DONE'
) m JOIN orders o ON o.id = m.order_id JOIN clubs c ON c.id = o.club_id;

INSERT INTO book_numbers SELECT club_id, is_refund, max(number) FROM book_entries GROUP BY club_id, is_refund;

CREATE FUNCTION tax_in(amount bigint, percent double precision) RETURNS bigint LANGUAGE sql IMMUTABLE
    AS 'SELECT round(amount * percent::numeric / (100 + percent::numeric))::bigint';

-- An entry's tax is the change in the tax of what the club has kept, so refunds in parts return all of it and no more.
-- +goose StatementBegin
CREATE FUNCTION add_book_entry(what book_entry_kind, of_order uuid, of_refund uuid, moved bigint, moment timestamptz)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    o orders;
    next_number integer;
    kept bigint;
BEGIN
    SELECT * INTO o FROM orders WHERE id = of_order;
    IF NOT FOUND OR EXISTS (
        SELECT FROM book_entries WHERE order_id = of_order AND refund_id IS NOT DISTINCT FROM of_refund AND kind = what
    ) THEN
        RETURN;
    END IF;
    SELECT coalesce(sum(amount), 0) INTO kept FROM book_entries WHERE order_id = of_order;
    INSERT INTO book_numbers VALUES (o.club_id, what = 'refund', 1)
    ON CONFLICT (club_id, is_refund) DO UPDATE SET last_number = book_numbers.last_number + 1
    RETURNING last_number INTO next_number;
    INSERT INTO book_entries
    SELECT o.club_id, what = 'refund', next_number, what, o.id, of_refund, coalesce(o.paid_by::text, o.method::text), moved,
           tax_in(kept + moved, o.tax_percent) - tax_in(kept, o.tax_percent), o.tax_percent, o.currency, moment, c.timezone,
           concat_ws(E'\n', nullif(s.legal_name, ''), nullif(s.tax_id, ''), nullif(s.legal_address, ''))
    FROM clubs c LEFT JOIN book_settings s ON s.club_id = c.id WHERE c.id = o.club_id;
END $$;

CREATE FUNCTION book_payment() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM add_book_entry('payment', id, NULL, amount, paid_at) FROM orders WHERE id = NEW.id AND amount > 0;
    RETURN NULL;
END $$;

CREATE FUNCTION book_refund() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM add_book_entry('refund', NEW.order_id, NEW.id, -NEW.amount, coalesce(NEW.done_at, NEW.created_at));
    IF NEW.returned_at IS NOT NULL THEN
        PERFORM add_book_entry('returned_refund', NEW.order_id, NEW.id, NEW.amount, NEW.returned_at);
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd

-- These run in the commit. So the club's number is the last lock that is taken, and is held for no round trip.
CREATE CONSTRAINT TRIGGER book_paid_order AFTER INSERT ON orders DEFERRABLE INITIALLY DEFERRED
    FOR EACH ROW WHEN (NEW.amount > 0 AND NEW.paid_at IS NOT NULL) EXECUTE FUNCTION book_payment();
CREATE CONSTRAINT TRIGGER book_payment AFTER UPDATE ON orders DEFERRABLE INITIALLY DEFERRED
    FOR EACH ROW WHEN (NEW.amount > 0 AND NEW.paid_at IS NOT NULL AND (OLD.paid_at IS NULL OR OLD.amount = 0))
    EXECUTE FUNCTION book_payment();
CREATE CONSTRAINT TRIGGER book_refund AFTER INSERT OR UPDATE ON refunds DEFERRABLE INITIALLY DEFERRED
    FOR EACH ROW WHEN (NEW.status = 'DONE' OR NEW.returned_at IS NOT NULL) EXECUTE FUNCTION book_refund();
