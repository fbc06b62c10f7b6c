-- These give one person all that one club keeps about another: when an account takes over a stand-in, and in a merge.

-- What the heir already has stands, and the other's fills the gaps.
-- name: HandOverPlace :exec
WITH joined AS (
    INSERT INTO club_members (club_id, user_id, role, joined_at, birth_date, phone, notes)
    SELECT m.club_id, heir.id, m.role, m.joined_at,
           CASE WHEN heir.birth_date IS NULL THEN coalesce(m.birth_date, u.birth_date) END,
           CASE WHEN heir.phone = '' THEN coalesce(nullif(m.phone, ''), u.phone) ELSE '' END, m.notes
    FROM club_members m JOIN users u ON u.id = m.user_id, users heir
    WHERE m.user_id = @from_id::uuid AND m.club_id = @club_id::uuid AND heir.id = @heir_id::uuid
    ON CONFLICT (club_id, user_id) DO UPDATE
    SET role = greatest(club_members.role, excluded.role), joined_at = least(club_members.joined_at, excluded.joined_at),
        birth_date = coalesce(club_members.birth_date, excluded.birth_date),
        phone = coalesce(nullif(club_members.phone, ''), excluded.phone),
        notes = concat_ws(E'\n\n', nullif(club_members.notes, ''), nullif(excluded.notes, ''))
), old_answers AS (
    DELETE FROM answers a WHERE a.user_id = @from_id::uuid AND a.club_id = @club_id::uuid RETURNING a.question_id, a.value
), answered AS (
    INSERT INTO answers (club_id, user_id, question_id, value)
    SELECT @club_id::uuid, @heir_id::uuid, question_id, value FROM old_answers ON CONFLICT DO NOTHING
), accepted AS (
    UPDATE acceptances a SET user_id = CASE WHEN a.user_id = @from_id::uuid THEN @heir_id::uuid ELSE a.user_id END,
                             actor_id = CASE WHEN a.actor_id = @from_id::uuid THEN @heir_id::uuid ELSE a.actor_id END
    WHERE a.club_id = @club_id::uuid AND (a.user_id = @from_id::uuid OR a.actor_id = @from_id::uuid)
), audited AS (
    UPDATE audit_entries e SET person_id = @heir_id::uuid WHERE e.person_id = @from_id::uuid AND e.club_id = @club_id::uuid
), keyed AS (
    UPDATE import_keys k SET user_id = @heir_id::uuid WHERE k.user_id = @from_id::uuid AND k.club_id = @club_id::uuid
), old_record AS (
    DELETE FROM imported_members i WHERE i.user_id = @from_id::uuid AND i.club_id = @club_id::uuid
    RETURNING i.credits, i.tier_id, i.member_till, i.role, i.detail_digests
)
INSERT INTO imported_members (club_id, user_id, credits, tier_id, member_till, role, detail_digests)
SELECT @club_id::uuid, @heir_id::uuid, credits, tier_id, member_till, role, detail_digests FROM old_record
ON CONFLICT (club_id, user_id) DO UPDATE
SET credits = excluded.credits, tier_id = excluded.tier_id, member_till = excluded.member_till, role = excluded.role,
    detail_digests = excluded.detail_digests, is_vouched = true, membership_waits = false, waiting_credits = 0
WHERE (SELECT count(DISTINCT u.email) FROM users u WHERE u.id = @from_id::uuid OR u.id = @heir_id::uuid) = 1;

-- A booking that the heir has too stays behind, until one of the two has been cancelled.
-- name: HandOverBookings :exec
UPDATE registrations r SET user_id = @heir_id::uuid
WHERE r.user_id = @from_id::uuid AND r.club_id = @club_id::uuid AND (r.status = 'CANCELLED' OR NOT EXISTS (
    SELECT FROM registrations own
    WHERE own.user_id = @heir_id::uuid AND own.status <> 'CANCELLED' AND own.root_id = r.root_id
      AND own.occurrence_id IS NOT DISTINCT FROM r.occurrence_id
));

-- A date that the heir coaches elsewhere at the same time stops blocking its coach.
-- name: HandOverEvents :exec
WITH run AS (
    UPDATE events e SET coach_id = CASE WHEN e.coach_id = @from_id::uuid THEN @heir_id::uuid ELSE e.coach_id END,
                        hired_by = CASE WHEN e.hired_by = @from_id::uuid THEN @heir_id::uuid ELSE e.hired_by END
    WHERE e.club_id = @club_id::uuid AND @from_id::uuid IN (e.coach_id, e.hired_by)
), sold AS (
    UPDATE products p SET created_by = @heir_id::uuid WHERE p.club_id = @club_id::uuid AND p.created_by = @from_id::uuid
), coached AS (
    UPDATE occurrences o SET coach_id = @heir_id::uuid WHERE o.coach_id = @from_id::uuid AND o.club_id = @club_id::uuid RETURNING o.id
)
UPDATE claims c SET holder_id = @heir_id::uuid, is_blocking = c.is_blocking AND NOT EXISTS (
    SELECT FROM claims own
    WHERE own.holder_id = @heir_id::uuid AND own.is_blocking AND tstzrange(own.starts_at, own.ends_at) && tstzrange(c.starts_at, c.ends_at)
)
WHERE c.holder_id = @from_id::uuid AND c.occurrence_id IN (SELECT id FROM coached);

-- The provider's customer is left behind, because its portal would show the heir another person's card.
-- name: HandOverMoney :exec
WITH bought AS (
    UPDATE orders o SET user_id = CASE WHEN o.user_id = @from_id::uuid THEN @heir_id::uuid ELSE o.user_id END,
                        for_user_id = CASE WHEN o.for_user_id = @from_id::uuid THEN @heir_id::uuid ELSE o.for_user_id END,
                        customer_id = CASE WHEN o.user_id = @from_id::uuid THEN '' ELSE o.customer_id END
    WHERE o.club_id = @club_id::uuid AND (o.user_id = @from_id::uuid OR o.for_user_id = @from_id::uuid)
), subscribed AS (
    UPDATE memberships s SET user_id = CASE WHEN s.user_id = @from_id::uuid THEN @heir_id::uuid ELSE s.user_id END,
                             payer_id = CASE WHEN s.payer_id = @from_id::uuid THEN @heir_id::uuid ELSE s.payer_id END
    WHERE s.club_id = @club_id::uuid AND (s.user_id = @from_id::uuid OR s.payer_id = @from_id::uuid)
)
UPDATE credit_batches b SET user_id = @heir_id::uuid WHERE b.user_id = @from_id::uuid AND b.club_id = @club_id::uuid;

-- Sharing a plan is each person's own choice, so that stays behind.
-- name: HandOverAssignments :exec
WITH authored AS (
    UPDATE assignments a SET created_by = @heir_id::uuid WHERE a.club_id = @club_id::uuid AND a.created_by = @from_id::uuid
), given AS (
    DELETE FROM assignees p WHERE p.club_id = @club_id::uuid AND p.user_id = @from_id::uuid RETURNING p.assignment_id, p.is_removed
)
INSERT INTO assignees (club_id, assignment_id, user_id, is_removed)
SELECT @club_id::uuid, assignment_id, @heir_id::uuid, is_removed FROM given ON CONFLICT DO NOTHING;

-- Somebody who has unsubscribed from announcements stays unsubscribed. What a person did moves only here, when they
-- cease to exist: one who keeps their account goes on answering for it.
-- name: HandOverNotices :exec
WITH unsubscribed AS (
    UPDATE users heir SET muted_topics = array_append(array_remove(heir.muted_topics, 'announcement'), 'announcement')
    FROM users giver WHERE heir.id = @heir_id::uuid AND giver.id = @from_id::uuid AND 'announcement' = ANY(giver.muted_topics)
), authored AS (
    UPDATE announcements SET created_by = @heir_id::uuid WHERE created_by = @from_id::uuid
), acted AS (
    UPDATE audit_entries SET actor_id = @heir_id::uuid WHERE actor_id = @from_id::uuid
)
UPDATE notices SET user_id = @heir_id::uuid WHERE user_id = @from_id::uuid;

-- The heir gets the other's guardians and dependants in this club. A link is in force at once only if its dependant has
-- nothing beyond the club, so that nobody gains another club's data or a private plan by it. Outside AcrossUsers the
-- private tables cannot be asked, so may_ask_private is false there, and only stand-ins count as having nothing.
-- name: HandOverFamily :exec
WITH links AS (
    SELECT CASE WHEN g.guardian_id = @from_id::uuid THEN @heir_id::uuid ELSE g.guardian_id END AS guardian_id,
           CASE WHEN g.dependant_id = @from_id::uuid THEN @heir_id::uuid ELSE g.dependant_id END AS dependant_id,
           g.is_agreed, g.created_at, g.position
    FROM guardianships g
    WHERE (g.guardian_id = @from_id::uuid OR g.dependant_id = @from_id::uuid) AND EXISTS (
        SELECT FROM club_members m WHERE m.club_id = @club_id::uuid
          AND m.user_id = CASE WHEN g.guardian_id = @from_id::uuid THEN g.dependant_id ELSE g.guardian_id END
    )
)
INSERT INTO guardianships (guardian_id, dependant_id, is_agreed, created_at, position)
SELECT l.guardian_id, l.dependant_id, l.is_agreed AND CASE
    WHEN d.stand_in_for = @club_id::uuid THEN true
    WHEN @may_ask_private::boolean THEN has_nothing_beyond(d.id, @club_id::uuid)
    ELSE false END, l.created_at, l.position
FROM links l JOIN users d ON d.id = l.dependant_id
WHERE l.guardian_id <> l.dependant_id
  AND NOT EXISTS (SELECT FROM guardianships back WHERE back.guardian_id = l.dependant_id AND back.dependant_id = l.guardian_id)
ON CONFLICT DO NOTHING;
