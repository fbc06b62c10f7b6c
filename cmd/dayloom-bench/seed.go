package main

import (
	"context"
	"fmt"
	"strings"
	"time"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/club"
)

const (
	password = "a password for the benchmark"

	// The usual club. The large one has ten times each.
	usualResources     = 12
	usualMembers       = 2_000
	usualRegistrations = 50_000
	seriesPerResource  = 25
	weeks              = 104
)

// seeded is a club that is full of test data.
type seeded struct {
	club.Club
	owner     account.User
	resources []string
}

func (s seeded) email(member int) string {
	return fmt.Sprintf("member%d@%s.example", member, s.ShortName)
}

// firstMonday is when the series start: always ahead, so that they can be booked.
func firstMonday() time.Time {
	today := time.Now().UTC().Truncate(24 * time.Hour)
	return today.AddDate(0, 0, 7-(int(today.Weekday())+6)%7)
}

// seriesBody is the nth weekly hour of a resource, from 08:00 on.
func seriesBody(resource string, n int) string {
	start := firstMonday().AddDate(0, 0, n%7).Add(time.Duration(8+n/7*2) * time.Hour)
	return fmt.Sprintf(`{"title": "Class %d", "start": %q, "end": %q, "rrule": "FREQ=WEEKLY;COUNT=%d", "resource_ids": [%q],
		"event_type": "BOOKABLE", "is_public": true, "is_blocking": true, "max_participants": 12}`,
		n, start.Format(time.RFC3339), start.Add(time.Hour).Format(time.RFC3339), weeks, resource)
}

// asOwner posts to the club's API.
func (b *bench) asOwner(ctx context.Context, s seeded) (func(path, body string) (created, error), error) {
	tokens, err := b.seeder.Accounts.IssueTokens(ctx, s.owner)
	c := newClient()
	return func(path, body string) (created, error) {
		return c.post(ctx, tokens.Access, b.app.url+"/api/v1/clubs/"+s.ShortName+path, body)
	}, err
}

// addResources returns their ids.
func addResources(post func(path, body string) (created, error), typeName string, count int) ([]string, error) {
	kind, err := post("/resource-types", fmt.Sprintf(`{"name": %q}`, typeName))
	ids := make([]string, count)
	for i := 0; i < count && err == nil; i++ {
		var resource created
		resource, err = post("/resources", fmt.Sprintf(`{"resource_type_id": %q, "title": "%s %d"}`, kind.ID, typeName, i+1))
		ids[i] = resource.ID
	}
	return ids, err
}

// addClub makes a club that has only its owner.
func (b *bench) addClub(ctx context.Context, name string) (s seeded, err error) {
	s.owner, err = b.seeder.Accounts.Add(ctx, account.SignUp{Profile: account.Profile{Name: "Test owner", Language: "en"}, Email: "owner@" + name + ".example", Password: password}, true)
	if err != nil {
		return s, err
	}
	settings := club.DefaultSettings()
	settings.ShortName, settings.Name, settings.Timezone = name, "Test club "+name, "UTC"
	owner, err := db.Get(ctx, b.seeder.DB, func(tx *db.Tx) (club.Actor, error) { return club.Insert(ctx, tx, s.owner, settings) })
	s.Club = owner.Club
	return s, err
}

func (b *bench) issueTokens(ctx context.Context) error {
	for member := range usualMembers {
		user, err := b.seeder.DB.UserGetByEmail(ctx, b.usual.email(member))
		if err != nil {
			return err
		}
		tokens, err := b.seeder.Accounts.IssueTokens(ctx, user)
		if err != nil {
			return err
		}
		b.tokens = append(b.tokens, tokens.Access)
	}
	return nil
}

// seed makes the calendar through the API, and the members, their credits and their registrations in bulk.
func (b *bench) seed(ctx context.Context, name string, scale int) (seeded, error) {
	s, err := b.addClub(ctx, name)
	if err != nil {
		return s, err
	}
	post, err := b.asOwner(ctx, s)
	if err != nil {
		return s, err
	}
	if s.resources, err = addResources(post, "Court", usualResources*scale); err != nil {
		return s, err
	}
	for _, resource := range s.resources {
		for n := range seriesPerResource {
			if _, err := post("/events", seriesBody(resource, n)); err != nil {
				return s, err
			}
		}
	}
	_, err = b.seeder.DB.Pool.Exec(ctx, strings.NewReplacer(
		":club", "'"+s.ID.String()+"'::uuid", ":owner", "'"+s.owner.ID.String()+"'", ":name", name,
		":members", fmt.Sprint(usualMembers*scale), ":registrations", fmt.Sprint(usualRegistrations*scale),
	).Replace(bulkSeed))
	return s, err
}

// bulkSeed puts two members in each date from the first on, so the first members each have a booking in the first week.
const bulkSeed = `
UPDATE resources SET is_hireable = true WHERE club_id = :club;
CREATE TEMP TABLE people ON COMMIT DROP AS SELECT n, gen_random_uuid() AS id FROM generate_series(0, :members - 1) n;
INSERT INTO users (id, email, name, language, timezone, is_admin, verified_at, created_at)
    SELECT id, 'member' || n || '@:name.example', 'Test member ' || n, 'en', 'UTC', false, now(), now() FROM people;
INSERT INTO passwords SELECT id, (SELECT hash FROM passwords WHERE user_id = :owner) FROM people;
INSERT INTO club_members (club_id, user_id, role, joined_at) SELECT :club, id, 'member', now() FROM people;
INSERT INTO credit_batches (id, club_id, user_id, source, amount, expires_at, created_at)
    SELECT gen_random_uuid(), :club, id, 'grant', 10, now() + interval '1 year', now() FROM people;
CREATE TEMP TABLE dates ON COMMIT DROP AS
    SELECT id, root_id, row_number() OVER (ORDER BY starts_at, id) - 1 AS n
    FROM occurrences WHERE club_id = :club ORDER BY n LIMIT :registrations / 2;
INSERT INTO registrations (id, club_id, user_id, root_id, occurrence_id, status, created_at, confirmed_at)
    SELECT gen_random_uuid(), :club, p.id, d.root_id, d.id, 'CONFIRMED', now(), now()
    FROM dates d CROSS JOIN generate_series(0, 1) seat JOIN people p ON p.n = (d.n * 2 + seat) % :members;
INSERT INTO orders (id, club_id, user_id, for_user_id, registration_id, title, amount, currency, credits, refunded, method, status,
                    checkout_id, checkout_url, provider_order_id, customer_id, note, answer, created_at, paid_at)
    SELECT gen_random_uuid(), club_id, user_id, user_id, id, 'Class', 0, 'usd', 0, 0, 'free', 'PAID', '', '', '', '', '', '', now(), now()
    FROM registrations WHERE club_id = :club;
UPDATE occurrences SET taken = 2 WHERE id IN (SELECT id FROM dates)`
