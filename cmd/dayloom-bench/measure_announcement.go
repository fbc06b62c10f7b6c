package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	announcementReaders = 10_000
	timedConfirmations  = 20
)

const crowdSeed = `
WITH people AS (
    INSERT INTO users (id, email, name, language, timezone, is_admin, verified_at, created_at)
    SELECT gen_random_uuid(), 'member' || n || '@crowd.example', 'Test member ' || n, 'en', 'UTC', false, now(), now()
    FROM generate_series(2, $2::int) n RETURNING id
)
INSERT INTO club_members (club_id, user_id, role, joined_at) SELECT $1, id, 'member', now() FROM people`

// measureAnnouncement times a message to a large club, and the confirmations of bookings that are made meanwhile.
func (b *bench) measureAnnouncement(ctx context.Context) error {
	return b.withMail(ctx, func(mail *mailSink) error {
		crowd, err := b.addClub(ctx, "crowd")
		if err != nil {
			return err
		}
		if _, err := b.seeder.DB.Pool.Exec(ctx, crowdSeed, crowd.ID, announcementReaders); err != nil {
			return err
		}
		date, err := b.addClass(ctx, b.usual, firstMonday().AddDate(0, 0, 21), "")
		if err != nil {
			return err
		}
		quiet, err := b.timeConfirmations(ctx, mail, date, 0)
		if err != nil {
			return err
		}
		var group errgroup.Group
		group.Go(func() error { return b.timeAnnouncement(ctx, crowd) })
		busy, err := b.timeConfirmations(ctx, mail, date, timedConfirmations)
		if err := errors.Join(err, group.Wait()); err != nil {
			return err
		}
		b.table.note("Slowest confirmation by mail, before an announcement", fmt.Sprintf("%.1f ms", quiet.percentile(100)))
		b.table.under("Slowest confirmation by mail, during it", busy.percentile(100), 1000, "ms")
		if mail.received.Load() <= 2*timedConfirmations {
			return errors.New("the announcement's mail had not begun to go out")
		}
		// The rest of its mail would run into whatever is measured next.
		return b.exec(ctx, "DELETE FROM river_job WHERE queue = 'bulk_mail' AND state = 'available'")
	})
}

func (b *bench) timeAnnouncement(ctx context.Context, crowd seeded) error {
	post, err := b.asOwner(ctx, crowd)
	if err != nil {
		return err
	}
	started := time.Now()
	if _, err := post("/announcements", fmt.Sprintf(`{"subject": "News", "body": %q}`, strings.Repeat("The courts open again on Monday. ", 30))); err != nil {
		return err
	}
	took := time.Since(started)
	var reached int
	if err := b.seeder.DB.Pool.QueryRow(ctx, "SELECT count(*) FROM notices WHERE topic = 'announcement'").Scan(&reached); err != nil {
		return err
	}
	if reached != announcementReaders {
		return fmt.Errorf("the announcement is in %d inboxes of %d", reached, announcementReaders)
	}
	b.table.under("An announcement in 10,000 inboxes", took.Seconds(), 30, "s")
	return nil
}

// timeConfirmations books members from the first on, a few a second, and times each from the request to its mail.
func (b *bench) timeConfirmations(ctx context.Context, mail *mailSink, date string, first int) (timings, error) {
	member, took := newClient(), make(timings, timedConfirmations)
	for i := range took {
		arrived, started := mail.expect(b.usual.email(first+i)), time.Now()
		if err := member.book(ctx, b.tokens[first+i], b.app.url+"/api/v1/occurrences/"+date+"/registrations", "{}"); err != nil {
			return nil, err
		}
		select {
		case <-arrived:
		case <-time.After(time.Minute):
			return nil, errors.New("a confirmation was not mailed")
		}
		took[i] = time.Since(started).Seconds() * 1000
		time.Sleep(300 * time.Millisecond)
	}
	slices.Sort(took)
	return took, nil
}
