package club_test

import (
	"testing"

	. "dayloom/internal/testkit/apptest"
)

func TestAnEarlierShortNameKeepsWorkingAndStaysTaken(t *testing.T) {
	t.Parallel()
	w := New(t)
	c, other := w.Club("tenis"), w.Club("other")
	date := c.Event(Class("Yoga", "2027-01-05T18:00:00Z")).Dates()[0]
	renamed := c.Owner.API("PATCH", c.API, JSON{"short_name": "Tennis"}).Want(200)
	Equal(t, "the short name", As[struct {
		ShortName string `json:"short_name"`
	}](renamed).ShortName, "tennis")

	for _, name := range []string{"tenis", "tennis"} {
		for _, path := range []string{"/c/" + name, "/c/" + name + "/o/" + date.ID, "/c/" + name + "/calendar.ics", "/embed/" + name, "/api/v1/clubs/" + name} {
			w.Visitor().Request("GET", path, nil).Want(200)
		}
		other.Owner.API("PATCH", other.API, JSON{"short_name": name}).WantError(409, "SHORT_NAME_TAKEN")
		w.Admin("Root of "+name).API("POST", "/api/v1/clubs", JSON{"short_name": name, "name": "New", "timezone": "UTC"}).WantError(409, "SHORT_NAME_TAKEN")
	}
	c.Owner.API("PATCH", c.API, JSON{"short_name": "tenis"}).Want(200)
	w.Visitor().Request("GET", "/c/tennis", nil).Want(200)
}
