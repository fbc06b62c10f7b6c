package main

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"
	"golang.org/x/sync/errgroup"
)

const rushBookingsPerSecond = 20

// rush makes bookings at a steady rate, whether or not the earlier ones have been answered.
type rush struct {
	*bench
	booking func(turn int) (path, body string)
	booked  int
}

// rushOn books these dates in turn.
func (b *bench) rushOn(dates ...string) *rush {
	return &rush{bench: b, booking: func(turn int) (string, string) {
		return "/occurrences/" + dates[turn%len(dates)] + "/registrations", "{}"
	}}
}

// during measures while the bookings arrive.
func (r *rush) during(ctx context.Context, measure func() (float64, error)) (float64, error) {
	var measured float64
	var group errgroup.Group
	done := make(chan struct{})
	group.Go(func() (err error) {
		defer close(done)
		measured, err = measure()
		return err
	})
	for due := time.Now(); ; due = due.Add(time.Second / rushBookingsPerSecond) {
		select {
		case <-done:
			return measured, group.Wait()
		case <-time.After(time.Until(due)):
		}
		// The last members have no booking in the first week yet.
		token := r.tokens[usualMembers-1-r.booked%usualMembers]
		path, body := r.booking(r.booked)
		r.booked++
		group.Go(func() error {
			member := newClient()
			defer member.http.CloseIdleConnections()
			return member.book(ctx, token, r.app.url+"/api/v1"+path, body)
		})
	}
}

// measureRush runs the app with a mail server, so that each booking's confirmation is made and sent as in real use.
func (b *bench) measureRush(ctx context.Context) error {
	return b.withMail(ctx, func(mail *mailSink) error {
		here, elsewhere, err := b.prepareRushes(ctx)
		if err != nil {
			return err
		}
		if err := b.measureRushedWeeks(ctx, here, elsewhere); err != nil {
			return err
		}
		if err := b.checkPlacesShown(ctx); err != nil {
			return err
		}
		return mail.await(here.booked + elsewhere.booked)
	})
}

func (b *bench) prepareRushes(ctx context.Context) (here, elsewhere *rush, err error) {
	const firstWeek = "SELECT id::text FROM occurrences WHERE club_id = $1 AND starts_at < $2 ORDER BY random()"
	rows, _ := b.seeder.DB.Pool.Query(ctx, firstWeek, b.usual.ID, firstMonday().AddDate(0, 0, 7))
	dates, err := pgx.CollectRows(rows, pgx.RowTo[string])
	if err != nil {
		return nil, nil, err
	}
	other, err := b.addClub(ctx, "other")
	if err != nil {
		return nil, nil, err
	}
	date, err := b.addClass(ctx, other, firstMonday(), "")
	return b.rushOn(dates...), b.rushOn(date), err
}

func (b *bench) measureRushedWeeks(ctx context.Context, here, elsewhere *rush) error {
	floor, err := b.readFloor(ctx)
	if err != nil {
		return err
	}
	for _, week := range []struct{ work, path string }{{"Public week", "/c/usual"}, {"Embedded week", "/embed/usual"}} {
		read := func() (float64, error) { return b.weekRate(ctx, newClients(), 0, b.app.url+week.path) }
		rushed, err := here.during(ctx, read)
		if err != nil {
			return err
		}
		b.table.atLeast(week.work+", in a rush", rushed, floor, 1)
		if err := b.measureBesideRush(ctx, week.work, elsewhere, read); err != nil {
			return err
		}
	}
	members, err := b.signedInClients(ctx)
	if err != nil {
		return err
	}
	rushed, err := here.during(ctx, func() (float64, error) { return b.weekRate(ctx, members, 1, b.app.url+"/c/usual") })
	b.table.atLeast("Signed-in week, in a rush", rushed, floor, 0.35)
	return err
}

// measureBesideRush takes the quiet rate before and after, because the machine's speed drifts.
func (b *bench) measureBesideRush(ctx context.Context, work string, elsewhere *rush, read func() (float64, error)) error {
	before, beforeErr := read()
	beside, besideErr := elsewhere.during(ctx, read)
	after, afterErr := read()
	share := beside / ((before + after) / 2)
	b.table.judge(work+", another club in a rush", fmt.Sprintf("%.0f/s, %.2f × quiet", beside, share), "at least 0.8 ×", share >= 0.8)
	return errors.Join(beforeErr, besideErr, afterErr)
}

var placesLeft = regexp.MustCompile(`(\d+) places? left`)

// checkPlacesShown fails if the cached week has missed a booking.
func (b *bench) checkPlacesShown(ctx context.Context) error {
	visitor := newClient()
	if err := visitor.get(ctx, b.app.url+"/c/usual"+inFirstWeek()); err != nil {
		return err
	}
	var shown, stored int
	for _, found := range placesLeft.FindAllStringSubmatch(visitor.text(), -1) {
		places, _ := strconv.Atoi(found[1])
		shown += places
	}
	const left = "SELECT sum(capacity - taken) FROM occurrences WHERE club_id = $1 AND starts_at < $2"
	err := b.seeder.DB.Pool.QueryRow(ctx, left, b.usual.ID, firstMonday().AddDate(0, 0, 7)).Scan(&stored)
	if err == nil && shown != stored {
		return fmt.Errorf("the week shows %d places left, and the database has %d", shown, stored)
	}
	return err
}
