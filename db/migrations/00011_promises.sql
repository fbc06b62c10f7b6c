-- +goose Up

-- A written-off order is a debt that the club has given up, or a payment whose refund was never collected.
ALTER TABLE orders ADD written_off_at timestamptz;
ALTER TYPE refund_status ADD VALUE 'WRITTEN_OFF';
ALTER TYPE ledger_kind ADD VALUE 'written_off';

-- The forms that have been sent, so that one which is sent again has no second effect.
CREATE TABLE sent_forms (
    fingerprint bytea PRIMARY KEY,
    led_to      text, -- the address that the answer led to; null while it is being handled
    sent_at     timestamptz NOT NULL
);
