package membership_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
)

// storedAtSchema9 is a club in Seoul where Mia bought two periods of each tier on 4 January, counted in UTC. Only the
// monthly tier has credits. She also has an unpaid order for a pack.
const storedAtSchema9 = `
INSERT INTO clubs (id, short_name, name, timezone, currency, first_weekday, is_open, horizon, created_at)
VALUES (md5('club')::uuid, 'home', 'Home', 'Asia/Seoul', 'usd', 1, true, '2029-01-01', '2027-01-01Z');
INSERT INTO users (id, email, name, language, timezone, is_admin, created_at)
VALUES (md5('mia')::uuid, 'mia@example.org', 'Mia', 'en', '', false, '2027-01-01Z');
INSERT INTO tiers VALUES (md5('monthly')::uuid, md5('club')::uuid, 'Month', '', 'monthly', 3000, 'usd', 4, true),
                         (md5('yearly')::uuid, md5('club')::uuid, 'Year', '', 'yearly', 3000, 'usd', 0, true);
INSERT INTO products VALUES (md5('pack')::uuid, md5('club')::uuid, 'CREDIT_PACK', 'Pack', '', 3000, 'usd', 10, 30, true, NULL);
INSERT INTO memberships
SELECT id, club_id, md5('mia')::uuid, id, true, '2027-01-04 09:00Z',
       CASE billing_cycle WHEN 'monthly' THEN timestamptz '2027-03-04 09:00Z' ELSE '2029-01-04 09:00Z' END,
       '2027-01-04 09:00Z', false, 'desk', '', '', NULL, NULL, '2027-01-04 09:00Z'
FROM tiers;
INSERT INTO orders
SELECT ('00000000-0000-0000-0000-00000000000' || n)::uuid, md5('club')::uuid, md5('mia')::uuid, NULL, md5(pack)::uuid, md5(tier)::uuid,
       md5(tier)::uuid, 'Sale', 3000, 'usd', credits, 0, 'desk', status::order_status, '', '', '', '', '', '', '2027-01-04 09:00Z',
       CASE status WHEN 'PAID' THEN timestamptz '2027-01-04 09:00Z' END, NULL
FROM (VALUES (1, 'monthly', NULL, 0, 'PAID'), (2, 'monthly', NULL, 0, 'PAID'), (3, 'yearly', NULL, 0, 'PAID'),
             (4, 'yearly', NULL, 0, 'PAID'), (5, NULL, 'pack', 10, 'DUE')) sale (n, tier, pack, credits, status);
INSERT INTO credit_batches (id, club_id, user_id, source, amount, expires_at, order_id, membership_id, created_at)
SELECT id, club_id, user_id, 'subscription', 4, ('2027-0' || 1 + right(id::text, 1)::int || '-04 09:00Z')::timestamptz, id, membership_id, paid_at
FROM orders WHERE tier_id = md5('monthly')::uuid;
INSERT INTO credit_ledger (club_id, batch_id, kind, change, order_id, reason, created_at)
SELECT club_id, id, 'issued', amount, order_id, '', created_at FROM credit_batches;`

func TestStoredMembershipsAndOrdersCarryOn(t *testing.T) {
	t.Parallel()
	w := Upgraded(t, storedAtSchema9)
	staff := w.User("Sue")
	w.Exec("INSERT INTO club_members (club_id, user_id, role, joined_at) VALUES (md5('club')::uuid, $1, 'staff', $2)", staff.ID, Start)
	for _, action := range []string{"1/refund", "3/refund", "5/pay"} {
		staff.API("POST", "/api/v1/orders/00000000-0000-0000-0000-00000000000"+action, nil).Want(200)
	}
	Equal(t, "memberships with one period left", w.Count(`
		SELECT count(*) FROM memberships WHERE is_active AND current_period_end IN ('2027-02-04 09:00Z', '2028-01-04 09:00Z')`), 2)
	Equal(t, "the credits of one month and the pack", w.Count(`
		SELECT sum(amount - consumed) FROM credit_batches WHERE expires_at IN ('2027-02-04 09:00Z', '2027-02-03 09:00Z')`), 14)
	w.CheckInvariants()
}
