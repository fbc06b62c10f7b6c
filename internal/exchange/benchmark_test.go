package exchange_test

import (
	"fmt"
	"strings"
	"testing"

	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/testkit/apptest"
)

// smallClub has been in use for a while, so PostgreSQL knows its tables to be small and has planned for that.
func smallClub(b *testing.B) *apptest.Club {
	b.StopTimer()
	defer b.StartTimer()
	w := apptest.New(b)
	c := w.Club("home")
	tier := addTier(c, "Gold")
	for i := range 20 {
		if i == 10 {
			w.Exec("VACUUM ANALYZE")
		}
		member := c.Member(fmt.Sprint("Regular ", i))
		member.Book(c.Event(apptest.Class("Class", "2027-01-05T10:00:00Z")).Dates()[0])
		c.Owner.API("POST", c.API+"/memberships", JSON{"user_id": member.ID, "tier_id": tier}).Want(201)
	}
	return c
}

func BenchmarkImportMembers(b *testing.B) {
	var file strings.Builder
	file.WriteString(holdingsHeader)
	for i := range sheet.MaxRows {
		fmt.Fprintf(&file, "Member %d,member%d@example.org,Gold,2027-06-30,10\n", i, i)
	}
	for b.Loop() {
		c := smallClub(b)
		apptest.Equal(b, "created", importMembers(c, c.Owner, "", file.String()).Created, sheet.MaxRows)
	}
}

func BenchmarkImportEvents(b *testing.B) {
	events := make([]string, 10_000)
	for i := range events {
		events[i] = fmt.Sprintf("UID:%d|DTSTART:%d%02d%02dT100000Z|DURATION:PT1H", i, 2017+i%11, 1+i%12, 1+i%28)
	}
	for b.Loop() {
		apptest.Equal(b, "created", importCalendar(smallClub(b), "", apptest.CalendarFile(events...)).Created, len(events))
	}
}
