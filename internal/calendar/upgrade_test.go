package calendar_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
)

// storedAtSchema9 is a club in UTC that closed for 4 and 5 January while a class was running. It also has a party that
// ends at midnight.
const storedAtSchema9 = `
INSERT INTO clubs (id, short_name, name, timezone, currency, first_weekday, is_open, horizon, created_at)
VALUES (md5('club')::uuid, 'home', 'Home', 'UTC', 'usd', 1, true, '2029-01-01', '2027-01-01Z');
INSERT INTO resource_types VALUES (md5('type')::uuid, md5('club')::uuid, 'Court', '', '');
INSERT INTO resources (id, club_id, resource_type_id, title, description, color, background_color, position, is_active)
VALUES (md5('court')::uuid, md5('club')::uuid, md5('type')::uuid, 'Court', '', '', '', 0, true);
INSERT INTO events (id, club_id, uid, family_id, title, description, starts_at, ends_at, local_start, all_day, timezone, rrule,
                    exdates, color, background_color, event_type, is_blocking, is_public, registration_type, version,
                    created_at, updated_at)
SELECT md5(title)::uuid, md5('club')::uuid, title, md5(title)::uuid, title, '', starts::timestamp AT TIME ZONE 'UTC',
       ends::timestamp AT TIME ZONE 'UTC', starts::timestamp, false, 'UTC', '', '{}', '', '', kind::event_type, true, false,
       'PER_INSTANCE', 1, '2027-01-04 08:30Z', '2027-01-04 08:30Z'
FROM (VALUES ('Class', 'BOOKABLE', '2027-01-04 08:00', '2027-01-04 10:00'), ('Closed', 'BLOCK', '2027-01-04 10:00', '2027-01-06'),
             ('Party', 'BLOCK', '2027-01-20 20:00', '2027-01-21')) e (title, kind, starts, ends);
INSERT INTO event_resources SELECT club_id, id, md5('court')::uuid FROM events;
INSERT INTO occurrences (id, club_id, event_id, source_id, family_id, recurrence_id, starts_at, ends_at, all_day, resource_ids,
                         is_blocking)
SELECT id, club_id, id, id, id, starts_at, starts_at, ends_at, false, ARRAY[md5('court')::uuid], true FROM events;
INSERT INTO claims SELECT club_id, id, resource_ids[1], resource_ids[1], starts_at, ends_at, true FROM occurrences;`

func TestAStoredClosureThatWasCutFollowsTheZone(t *testing.T) {
	t.Parallel()
	w := Upgraded(t, storedAtSchema9)
	owner := w.User("Olga")
	w.Exec("INSERT INTO club_members (club_id, user_id, role, joined_at) VALUES (md5('club')::uuid, $1, 'owner', $2)", owner.ID, Start)
	owner.API("PATCH", "/api/v1/clubs/home", JSON{"timezone": "America/New_York"}).Want(200)
	var ends []string
	for _, date := range Items[Occurrence](owner.API("GET", "/api/v1/clubs/home/occurrences?from=2027-01-01&to=2027-02-01", nil)) {
		ends = append(ends, date.Title+date.End.Format(" 01-02 15:04"))
	}
	Equal(t, "ends", ends, []string{"Class 01-04 10:00", "Closed 01-06 05:00", "Party 01-21 00:00"})
	w.CheckInvariants()
}
