package main

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"strings"
	"time"
)

// The courts are open from 07:00 to 23:00, so a day has 32 half hours on each.
const (
	courtsOpenAt = 7 * time.Hour
	cellsPerDay  = 32 * usualResources
)

// measureCourts reads one day of the court grid while members hire its cells, so every booking changes the page.
func (b *bench) measureCourts(ctx context.Context) error {
	return b.withMail(ctx, func(mail *mailSink) error {
		courts, err := b.addCourtClub(ctx)
		if err != nil {
			return err
		}
		floor, err := b.readFloor(ctx)
		if err != nil {
			return err
		}
		members, err := b.signedInClients(ctx)
		if err != nil {
			return err
		}
		booked := 0
		for day, grid := range []struct {
			work, path string
			readers    []*client
			share      float64
		}{
			{"Public court grid", "/c/courts/hire?", newClients(), 1},
			{"Embedded court grid", "/embed/courts?view=courts&", newClients(), 1},
			{"Signed-in court grid", "/c/courts/hire?", members, 0.35},
		} {
			date := firstMonday().AddDate(0, 0, day)
			address := b.app.url + grid.path + "date=" + date.Format(time.DateOnly)
			hires := b.rushOnCourts(courts, date)
			rushed, err := hires.during(ctx, func() (float64, error) {
				return rate(b.duration, math.MaxInt, func(i, _ int) error { return grid.readers[i].expectGrid(ctx, address) })
			})
			if err != nil {
				return err
			}
			b.table.atLeast(grid.work+", in a rush", rushed, floor, grid.share)
			if err := checkHiresShown(ctx, grid.readers[0], address, min(hires.booked, cellsPerDay)); err != nil {
				return err
			}
			booked += hires.booked
		}
		return mail.await(booked)
	})
}

// addCourtClub has a peak rate and one for members, so that the cells' prices differ by hour and by reader.
func (b *bench) addCourtClub(ctx context.Context) (courts []string, err error) {
	s, err := b.addClub(ctx, "courts")
	if err != nil {
		return nil, err
	}
	post, err := b.asOwner(ctx, s)
	if err != nil {
		return nil, err
	}
	price, err := post("/products", `{"category": "CALENDAR_EVENT", "name": "An hour", "price_in_cents": 1200,
		"rates": [{"price_in_cents": 600, "members": true}, {"price_in_cents": 1800, "start_time": "18:00"}]}`)
	if err != nil {
		return nil, err
	}
	if courts, err = addResources(post, "Court", usualResources); err != nil {
		return nil, err
	}
	return courts, b.exec(ctx, strings.NewReplacer(":club", "'"+s.ID.String()+"'", ":price", "'"+price.ID+"'").Replace(`
		UPDATE resources SET is_hireable = true, hire_product_id = :price WHERE club_id = :club;
		UPDATE clubs SET hire_days_ahead = 60 WHERE id = :club;
		INSERT INTO business_hours SELECT club_id, id, 0, '{0,1,2,3,4,5,6}', 7 * 60, 23 * 60 FROM resources WHERE club_id = :club`))
}

// rushOnCourts hires the date's half hours one by one. A run that is long enough to fill it goes on a week later.
func (b *bench) rushOnCourts(courts []string, date time.Time) *rush {
	return &rush{bench: b, booking: func(turn int) (string, string) {
		cell := turn % cellsPerDay
		start := date.AddDate(0, 0, turn/cellsPerDay*7).Add(courtsOpenAt + time.Duration(cell/len(courts))*30*time.Minute)
		return "/clubs/courts/hires", fmt.Sprintf(`{"resource_id": %q, "start": %q, "minutes": 30}`, courts[cell%len(courts)], start.Format(time.RFC3339))
	}}
}

// expectGrid wants every half hour of every court, free or taken.
func (c *client) expectGrid(ctx context.Context, address string) error {
	if err := c.get(ctx, address); err != nil || c.passed != nil && bytes.Equal(c.body.Bytes(), c.passed) {
		return err
	}
	text := c.unpacked()
	if cells := bytes.Count(text, []byte(`<td class="free`)) + bytes.Count(text, []byte(`<td class="taken`)); cells != cellsPerDay {
		return fmt.Errorf("%s has %d cells, want %d", address, cells, cellsPerDay)
	}
	c.passed = bytes.Clone(c.body.Bytes())
	return nil
}

// checkHiresShown fails if the cached grid has missed a booking.
func checkHiresShown(ctx context.Context, reader *client, address string, hires int) error {
	if err := reader.get(ctx, address); err != nil {
		return err
	}
	if shown := strings.Count(reader.text(), `<td class="taken`); shown != hires {
		return fmt.Errorf("the grid shows %d hires of %d", shown, hires)
	}
	return nil
}
