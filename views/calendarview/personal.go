package calendarview

import (
	"net/url"
	"time"

	"dayloom/internal/club"
)

// Note is what a person's own calendar says of an entry, in place of what a club would.
type Note struct {
	Href, Where, State, Class string
}

// Personal is an empty calendar of no club. Give it Entries, and Notes for each.
func Personal(params url.Values, zone *time.Location, firstWeekday time.Weekday, now time.Time) *Calendar {
	c := &Calendar{Now: now, isPersonal: true}
	c.Actor.Club = club.Club{Timezone: zone.String(), FirstWeekday: firstWeekday}
	c.Actor.User.Timezone = zone.String()
	c.Query = ParseQuery(params, c.Actor.Club, now)
	return c
}
