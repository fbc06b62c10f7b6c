-- Clubs sell no memberships yet, so nobody has one.
-- name: MembershipActiveExists :one
SELECT EXISTS (SELECT FROM users WHERE id = @user_id AND created_at <= @now AND false);
