package audit_test

import (
	"strings"
	"testing"
	"time"

	"dayloom/internal/club"
	"dayloom/internal/i18n"
	. "dayloom/internal/testkit/apptest"
	"dayloom/internal/testkit/fakepay"
)

const home = "/api/v1/clubs/home"

// changes are those of a topic, oldest first, each as one line.
func changes(c *Club, topic string) (lines []string) {
	for _, change := range Items[club.Change](c.Owner.API("GET", home+"/changes?topic="+topic, nil).Want(200)) {
		parts := []string{change.ActorName, string(change.Action), change.PersonName + change.Subject}
		for _, field := range change.Fields {
			parts = append(parts, field.Describe(i18n.English))
		}
		lines = append([]string{strings.Join(parts, "|")}, lines...)
	}
	return lines
}

func TestRolesAreRecordedHoweverTheyAreGiven(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	olga, mia, ivo := c.Add(club.Owner, "Olga"), c.Member("Mia"), w.User("Ivo")
	for range 2 {
		olga.Request("POST", c.Path+"/people/"+mia.ID.String()+"/role", Fields("role", "coach"))
	}
	olga.API("POST", home+"/invitations", JSON{"email": ivo.Email, "role": "staff"}).Want(201)
	ivo.API("POST", home+"/join", nil).Want(201)
	for _, query := range []string{"&dry_run=true", ""} {
		olga.Send("POST", home+"/imports/members?give_roles=true"+query, "text/csv", []byte("Name,Email,Role\nImo,imo@example.org,staff\n")).Want(200)
	}
	w.Clock.Advance(time.Second)
	olga.API("DELETE", home+"/members/"+mia.ID.String(), nil).Want(204)
	Equal(t, "changes", changes(c, "roles"), []string{
		"Olga|role_changed|Mia|Role: Member → Coach", "Olga|role_changed|Ivo|Role: Staff", "Olga|role_changed|Imo|Role: Staff",
		"Olga|person_removed|Mia|Role: Coach → none",
	})
	c.Owner.API("PATCH", home+"/members/"+olga.ID.String(), JSON{"role": "staff"}).Want(200)
	c.Owner.Open(c.Path+"/settings/changes").Shows("Role: Owner → Staff", "Role: Staff → Member")
	c.Owner.Open(c.Path + "/settings/changes?q=ivo").Shows("Changed the role of Ivo").Hides("Mia")
	Equal(t, "another club's changes", len(Items[club.Change](w.Club("away").Owner.API("GET", "/api/v1/clubs/away/changes", nil))), 0)

	w.Clock.Advance(4 * 365 * 24 * time.Hour)
	w.Must(w.Clubs.TidyChanges(t.Context()))
	Equal(t, "changes after four years", len(changes(c, "")), 0)
}

func TestPricesAreRecordedWithTheirAmounts(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	sue := c.Add(club.Staff, "Sue")
	product := home + "/products/" + sue.API("POST", home+"/products", JSON{"category": "CALENDAR_EVENT", "name": "Class", "price_in_cents": 1000}).ID()
	tier := home + "/tiers/" + sue.API("POST", home+"/tiers", JSON{"name": "Gold", "billing_cycle": "monthly", "price_in_cents": 5000}).ID()
	for range 2 {
		sue.API("PATCH", product, JSON{"price_in_cents": 1200, "rates": []JSON{{"price_in_cents": 600, "members": true}}}).Want(200)
		sue.API("PATCH", tier, JSON{"price_in_cents": 5500}).Want(200)
		sue.API("PATCH", home+"/rules", JSON{"no_show_fee_in_cents": 500}).Want(200)
	}
	sue.API("PATCH", product, JSON{"price_in_cents": -1}).Want(400)
	Equal(t, "changes", changes(c, "prices"), []string{
		"Sue|product_added|Class|Price: $10.00", "Sue|tier_added|Gold|Price: $50.00",
		"Sue|product_changed|Class|Price: $10.00 → $12.00|Rates: $6.00", "Sue|tier_changed|Gold|Price: $50.00 → $55.00",
		"Sue|fees_changed||Not turning up: $0.00 → $5.00",
	})
}

func TestAnotherPriceForAnEventOrACourtIsRecorded(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	sue := c.Add(club.Staff, "Sue")
	product := sue.API("POST", home+"/products", JSON{"category": "CALENDAR_EVENT", "name": "Class", "price_in_cents": 1000}).ID()
	event := "/events/" + c.Event(Class("Yoga", w.Clock.Now().Add(time.Hour).Format(time.RFC3339))).ID
	court := "/resources/" + c.Court("Centre")
	sue.API("PATCH", home+event, JSON{"credit_cost": 5, "dry_run": true}).Want(200)
	for range 2 {
		sue.API("PATCH", home+event, JSON{"product_id": product, "credit_cost": 2}).Want(200)
		sue.API("PATCH", home+court, JSON{"hire_product_id": product}).Want(200)
	}
	sue.Open(c.Path+event+"/edit").Submit(c.Path+event, Fields("typed_price", "0")).Want(200)
	Equal(t, "changes", changes(c, "prices"), []string{
		"Sue|product_added|Class|Price: $10.00",
		"Sue|price_changed|Yoga|Price: $0.00 → $10.00|Product: Class|Credits: 2",
		"Sue|price_changed|Centre|Price: $0.00 → $10.00|Product: Class",
		"Sue|price_changed|Yoga|Price: $10.00 → $0.00|Product: Class → none",
	})
	c.Owner.Open(c.Path + "/settings/changes?q=centre").Shows("Changed the price of Centre").Hides("Yoga")
}

func TestQuotasAreRecorded(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	sue := c.Add(club.Staff, "Sue")
	quota := home + "/quotas/" + sue.API("POST", home+"/quotas", JSON{"per": "week", "max_minutes": 60}).Want(201).ID()
	for range 2 {
		sue.API("PATCH", quota, JSON{"max_minutes": 90, "days_of_week": []string{"monday"}, "start_time": "18:00", "end_time": "21:00"}).Want(200)
	}
	sue.API("DELETE", quota, nil).Want(204)
	sue.API("DELETE", quota, nil).Want(404)
	Equal(t, "changes", changes(c, "prices"), []string{
		"Sue|quota_added||Minutes at most: 60|Counted by: Week",
		"Sue|quota_changed||Minutes at most: 60 → 90|For whom, where or when it applies",
		"Sue|quota_removed||Minutes at most: 90|Counted by: Week",
	})
	c.Owner.Open(c.Path+"/settings/changes").Shows("Added a limit on hiring", "Changed a limit on hiring", "Removed a limit on hiring")
}

func TestAnotherCurrencyIsRecorded(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	for range 2 {
		c.Owner.API("PATCH", home, JSON{"currency": "eur"}).Want(200)
	}
	Equal(t, "changes", changes(c, "payments"), []string{c.Owner.Name + "|payment_changed||Currency: USD → EUR"})
}

func TestARoleThatEndsWithItsAccountIsRecorded(t *testing.T) {
	t.Parallel()
	c := New(t).Club("home")
	for _, leaver := range []*Person{c.Add(club.Staff, "Sue"), c.Member("Mia")} {
		leaver.API("DELETE", "/api/v1/me", JSON{"password": Password}).Want(204)
	}
	Equal(t, "changes", changes(c, "roles"), []string{"|person_removed||Role: Staff → none"})
}

func TestPaymentSettingsAreRecordedWithoutTheirSecrets(t *testing.T) {
	t.Parallel()
	till := NewTill(t, fakepay.Stripe)
	c := till.Home
	c.Owner.Request("POST", c.Path+"/settings/books", Fields("bank_details", "IBAN 1234"))
	Equal(t, "changes", changes(c, "payments"), []string{
		c.Owner.Name + "|payment_changed||Payment: At the desk → Stripe|A new secret key|A new webhook secret",
		c.Owner.Name + "|payment_changed||Bank details",
	})
}

func TestDetailsFollowMergingAndDeletion(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	sue, mia := c.Add(club.Staff, "Sue"), c.Member("Mia")
	duplicate := home + "/members/" + As[struct {
		ID string `json:"user_id"`
	}](sue.API("POST", home+"/members", JSON{"name": "Twin"}).Want(201)).ID
	sue.API("PATCH", duplicate+"/details", JSON{"phone": "555 0100", "notes": "Asthma"}).Want(200)
	sue.Send("POST", home+"/imports/members", "text/csv", []byte("Name,Email,Birth date\nMia,mia@example.org,1990-05-06\n")).Want(200)
	mia.API("PATCH", "/api/v1/me", JSON{"name": "Mina"}).Want(200)
	sue.API("POST", duplicate+"/merge", JSON{"into": mia.ID}).Want(200)
	w.RunJobs()
	Equal(t, "changes", changes(c, "people"), []string{
		"Sue|person_added|Mina", "Sue|details_changed|Mina|Phone|Notes", "Sue|details_changed|Mina|Date of birth",
		"Mina|details_changed|Mina|Name", "Sue|people_merged|Mina",
	})
	Equal(t, "changes in her download", len(As[struct{ Changes []JSON }](mia.API("GET", "/api/v1/me/data", nil)).Changes), 5)

	mia.API("DELETE", "/api/v1/me", JSON{"password": Password}).Want(204)
	w.RunJobs()
	c.Owner.Open(c.Path+"/settings/changes").Shows("Changed the details of a deleted account", "By Sue").Hides("Mina", "Twin")
	Equal(t, "entries that name anybody", w.Count("SELECT count(*) FROM audit_entries e WHERE person_id IS NOT NULL OR e::text ~ 'Mi|Twin|Asthma|555 '"), 0)
}

func TestExportsAreRecorded(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	sue := c.Add(club.Staff, "Sue")
	date := c.Event(Class("Yoga", w.Clock.Now().Add(time.Hour).Format(time.RFC3339))).Dates()[0]
	sue.API("GET", home+"/exports/members?format=csv", nil).Want(200)
	sue.Request("GET", c.PageOf(date)+"/roster/export?format=xlsx", nil).Want(200)
	Equal(t, "changes", changes(c, "exports"), []string{"Sue|exported|members|Rows: 2", "Sue|exported|rosters|Rows: 0"})
}
