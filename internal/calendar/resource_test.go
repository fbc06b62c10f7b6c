package calendar_test

import (
	"strings"
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestResourceTypes(t *testing.T) {
	t.Parallel()
	w := New(t)
	c, other := w.Club("home"), w.Club("away")
	add := func(in *Club, name string) *Reply {
		return in.Owner.API("POST", in.API+"/resource-types", JSON{"name": name})
	}
	kind := add(c, "Lane").Want(201).ID()
	add(c, " lane ").WantError(409, "NAME_TAKEN")
	add(other, "Lane").Want(201)
	add(c, strings.Repeat("한", 100)).Want(201)
	add(c, strings.Repeat("한", 101)).WantError(400, "INVALID")
	c.Owner.API("POST", c.API+"/resource-types", JSON{"name": "Room", "color": "red;background:url(x)"}).WantError(400, "INVALID")
	other.Owner.API("POST", other.API+"/resources", JSON{"resource_type_id": kind, "title": "Lane 1"}).WantError(400, "INVALID")
	other.Owner.API("DELETE", other.API+"/resource-types/"+kind, nil).Want(404)

	lane := c.Owner.API("POST", c.API+"/resources", JSON{"resource_type_id": kind, "title": "Lane 1"}).Want(201).ID()
	c.Owner.Open(c.Path+"/resource-types/"+kind).Press("Delete this type", nil).Shows("This type is in use")
	c.Owner.API("DELETE", c.API+"/resources/"+lane, nil).Want(204)
	c.Owner.API("DELETE", c.API+"/resource-types/"+kind, nil).Want(204)
}

func TestInactiveAndDeletedResources(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home")
	first, second := c.Court("Court One"), c.Court("Court Two")
	event := c.Event(Class("Class", "2027-01-05T18:00:00Z").With(JSON{"resource_ids": []string{first, second}, "rrule": "FREQ=WEEKLY;COUNT=2"}))

	c.Owner.API("PATCH", c.API+"/resources/"+first, JSON{"is_active": false}).Want(200)
	c.Member("Mia").Open(c.Path+"?view=day&date=2027-01-05").Shows("Class", "Court Two").Hides("Court One")
	c.Owner.API("POST", c.API+"/events", Class("New", "2027-01-06T18:00:00Z").With(JSON{"resource_ids": []string{first}})).WantError(400, "INVALID")
	c.Owner.API("PATCH", event.API, JSON{"title": "Renamed"}).Want(200)
	Equal(t, "resources while inactive", len(event.Dates()[0].ResourceIDs), 2)

	c.Owner.API("DELETE", c.API+"/resources/"+first, nil).Want(204)
	c.Owner.API("DELETE", c.API+"/resources/"+second, nil).Want(204)
	c.Owner.API("PATCH", event.API, JSON{"title": "Still here"}).Want(200)
	dates := event.Dates()
	Equal(t, "dates and resources", []int{len(dates), len(dates[1].ResourceIDs)}, []int{2, 0})
}

func TestBusinessHours(t *testing.T) {
	t.Parallel()
	w := New(t)
	c := w.Club("home", "Europe/Madrid")
	shift := func(day, from, to string) JSON {
		return JSON{"days_of_week": []string{day}, "start_time": from, "end_time": to}
	}
	court := c.Court("Court", JSON{"business_hours": []JSON{shift("monday", "09:15", "13:00"), shift("monday", "17:00", "24:00"), shift("tuesday", "00:00", "01:00")}})
	refusal := c.Owner.API("PATCH", c.API+"/resources/"+court, JSON{"business_hours": []JSON{shift("monday", "10:00", "10:00"), shift("someday", "10:00", "24:01")}}).WantError(400, "INVALID")
	Equal(t, "fields", refusal.Paths(), []string{"business_hours[0].end_time", "business_hours[1].days_of_week", "business_hours[1].end_time"})

	for start, warnings := range map[string]int{"09:14": 1, "09:15": 0, "12:00": 0, "12:30": 1, "17:00": 0, "23:30": 0} {
		body := Class("Class", "2027-01-11T"+start+":00+01:00").With(JSON{"resource_ids": []string{court}, "is_blocking": false})
		saved := As[struct{ Warnings []struct{ Code string } }](c.Owner.API("POST", c.API+"/events", body).Want(201))
		Equal(t, "warnings at "+start, len(saved.Warnings), warnings)
	}

	form := c.Owner.Open(c.Path+"/events/new?date=2027-01-11&start_time=14:00&resource="+court).Press("Save", Fields("title", "Siesta"))
	form.Shows("outside opening hours", "Mon 11 Jan 2027, 14:00–15:00, Court")
	Equal(t, "saved before the warning was seen", w.Count("SELECT count(*) FROM events WHERE title = 'Siesta'"), 0)
	form.Press("Go ahead and save", nil).Shows("Saved.", "Siesta")

	edit := c.Owner.Open(c.Path + "/resources/" + court)
	edit.Press("Save", map[string][]string{"business_hours[0].days_of_week": nil}).Shows("Mon 17:00–24:00 · Tue 00:00–01:00").Hides("09:15")
}
