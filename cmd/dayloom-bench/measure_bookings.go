package main

import (
	"context"
	"fmt"
	"math"
	"time"
)

const leagueDates = 10

// addClass makes a class with a place for every member, and returns the id of its first date. More is extra JSON fields.
func (b *bench) addClass(ctx context.Context, s seeded, start time.Time, more string) (date string, err error) {
	post, err := b.asOwner(ctx, s)
	if err != nil {
		return "", err
	}
	const class = `{"title": "Open day", "start": %q, "end": %q, "event_type": "BOOKABLE", "is_public": true, "max_participants": %d%s}`
	event, err := post("/events", fmt.Sprintf(class, start.Format(time.RFC3339), start.Add(time.Hour).Format(time.RFC3339), usualMembers, more))
	if err != nil {
		return "", err
	}
	const first = "SELECT id::text FROM occurrences WHERE root_id = $1 ORDER BY starts_at LIMIT 1"
	err = b.seeder.DB.Pool.QueryRow(ctx, first, event.ID).Scan(&date)
	return date, err
}

// writeFloor is taken again before each kind of booking, because the disk's speed drifts.
func (b *bench) writeFloor(ctx context.Context) (float64, error) {
	return rate(b.duration/2, math.MaxInt, func(_, turn int) error { return writeFloor(ctx, b.seeder.DB.Pool, turn) })
}

func (b *bench) measureBookings(ctx context.Context) error {
	post, err := b.asOwner(ctx, b.usual)
	if err != nil {
		return err
	}
	ticket, err := post("/products", `{"category": "CALENDAR_EVENT", "name": "Ticket", "price_in_cents": 1500}`)
	if err != nil {
		return err
	}
	priced := fmt.Sprintf(`, "product_id": %q`, ticket.ID)
	for _, class := range []struct{ work, fields, method string }{
		{"Bookings on one class, free", "", "free"},
		{"Bookings on one class, priced", priced, "desk"},
		{"Bookings on one class, with credits", priced + `, "credit_cost": 1`, "credits"},
		{"Bookings on one league", priced + fmt.Sprintf(`, "registration_type": "PER_SERIES", "rrule": "FREQ=WEEKLY;COUNT=%d"`, leagueDates), "desk"},
	} {
		measured, floor, err := b.fillClass(ctx, class.fields, class.method)
		if err != nil {
			return fmt.Errorf("%s: %w", class.work, err)
		}
		b.table.atLeast(class.work, measured, floor, 0.3)
	}
	if err := b.measureHires(ctx, "Hires on different courts", ticket.ID); err != nil {
		return err
	}
	if err := b.measureLimits(ctx); err != nil {
		return err
	}
	return b.withMail(ctx, func(mail *mailSink) error {
		measured, floor, err := b.fillClass(ctx, "", "free")
		if err != nil {
			return err
		}
		b.table.note("Bookings on one class, each confirmed by mail", perSecond(measured, floor))
		return mail.await(usualMembers)
	})
}

// fillClass books every member into a new class, and checks the places and the orders afterwards.
func (b *bench) fillClass(ctx context.Context, fields, method string) (measured, floor float64, err error) {
	date, err := b.addClass(ctx, b.usual, firstMonday().AddDate(0, 0, 14), fields)
	if err != nil {
		return 0, 0, err
	}
	if floor, err = b.writeFloor(ctx); err != nil {
		return 0, 0, err
	}
	members := newClients()
	measured, err = rate(time.Hour, usualMembers, func(i, turn int) error {
		return members[i].book(ctx, b.tokens[turn], b.app.url+"/api/v1/occurrences/"+date+"/registrations", "{}")
	})
	if err != nil {
		return 0, 0, err
	}
	var taken, orders int
	const count = `SELECT d.taken, (
		SELECT count(*) FROM registrations r JOIN orders o ON o.registration_id = r.id AND o.kind = 'sale'
		WHERE r.root_id = d.root_id AND o.method::text = $2
	) FROM occurrences d WHERE d.id = $1`
	err = b.seeder.DB.Pool.QueryRow(ctx, count, date, method).Scan(&taken, &orders)
	if err == nil && (taken != usualMembers || orders != usualMembers) {
		err = fmt.Errorf("%d bookings took %d places and made %d orders", usualMembers, taken, orders)
	}
	return measured, floor, err
}

// measureHires has every member hire a priced half hour. Each request is for the next of twelve courts.
func (b *bench) measureHires(ctx context.Context, work, productID string) error {
	post, err := b.asOwner(ctx, b.usual)
	if err != nil {
		return err
	}
	courts, err := addResources(post, work, usualResources)
	if err != nil {
		return err
	}
	const makeHireable = "UPDATE resources SET is_hireable = true, hire_product_id = $1 WHERE id = ANY($2::uuid[])"
	if _, err := b.seeder.DB.Pool.Exec(ctx, makeHireable, productID, courts); err != nil {
		return err
	}
	floor, err := b.writeFloor(ctx)
	if err != nil {
		return err
	}
	members := newClients()
	measured, err := rate(time.Hour, usualMembers, func(i, turn int) error {
		start := firstMonday().AddDate(0, 0, 1).Add(time.Duration(turn/len(courts)) * 30 * time.Minute)
		hire := fmt.Sprintf(`{"resource_id": %q, "start": %q, "minutes": 30}`, courts[turn%len(courts)], start.Format(time.RFC3339))
		return members[i].book(ctx, b.tokens[turn], b.app.url+"/api/v1/clubs/usual/hires", hire)
	})
	b.table.atLeast(work, measured, floor, 0.15)
	return err
}
