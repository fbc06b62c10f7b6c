package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
)

// p99 times work with nothing cached.
func (b *bench) p99(ctx context.Context, name string, work func(turn int) error) error {
	took, err := timeEach(func() error { return b.write(ctx) }, work)
	if err == nil {
		b.table.under(name+", p99", took.percentile(99), 50, "ms")
	}
	return err
}

func (b *bench) measurePages(ctx context.Context) error {
	member, owner := newClient(), newClient()
	if err := errors.Join(member.signIn(ctx, b.app.url, b.usual.email(0)), owner.signIn(ctx, b.app.url, b.usual.owner.Email)); err != nil {
		return err
	}
	month := firstMonday().AddDate(0, 2, 0)
	for _, page := range []struct {
		name       string
		reader     *client
		path, want string
	}{
		{"Dashboard", member, "/", "Class 0"},
		{"Staff's dashboard", owner, "/", "Class 0"},
		{"Month view", member, "/c/usual?view=month&date=" + month.Format(time.DateOnly), "Class 0"},
		{"Court grid", member, "/c/usual/hire" + inFirstWeek(), "/hire/confirm"},
	} {
		if err := b.p99(ctx, page.name, func(int) error { return page.reader.expect(ctx, b.app.url+page.path, page.want) }); err != nil {
			return err
		}
	}
	goals := strings.Repeat(`,{"title": "Subject", "total_min": 4000}`, 5)[1:]
	plan := fmt.Sprintf(`{"title": "Exams", "timezone": "UTC", "goals": [%s], "period": {"period_start": %q, "period_end": %q},
		"study_hours": {"start_time": "16:00", "end_time": "21:00"}}`, goals, firstMonday().Format(time.DateOnly), firstMonday().AddDate(0, 0, 26*7).Format(time.DateOnly))
	return b.p99(ctx, "Plan preview", func(int) error {
		_, err := member.post(ctx, b.tokens[0], b.app.url+"/api/v1/plans/preview", plan)
		return err
	})
}

func (b *bench) measureSaving(ctx context.Context) error {
	post, err := b.asOwner(ctx, b.usual)
	if err != nil {
		return err
	}
	rooms, err := addResources(post, "Room", samples/seriesPerResource)
	if err != nil {
		return err
	}
	return b.p99(ctx, "Saving a 104-week series", func(turn int) error {
		_, err := post("/events", seriesBody(rooms[turn/seriesPerResource], turn%seriesPerResource))
		return err
	})
}

// resourceWeek is the median time of one resource's week, with nothing cached.
func (b *bench) resourceWeek(ctx context.Context, s seeded) (float64, error) {
	visitor, address := newClient(), b.app.url+"/c/"+s.ShortName+inFirstWeek()+"&resource="+s.resources[0]
	took, err := timeEach(func() error { return b.write(ctx) }, func(int) error { return visitor.expectWeek(ctx, address, seriesPerResource, 0) })
	if err != nil {
		return 0, err
	}
	return took.percentile(50), nil
}

func (b *bench) measureLargeClub(ctx context.Context) error {
	usual, err := b.resourceWeek(ctx, b.usual)
	if err != nil {
		return err
	}
	largeClub, err := b.seed(ctx, "large", 10)
	if err != nil {
		return err
	}
	if err := b.exec(ctx, "VACUUM ANALYZE"); err != nil {
		return err
	}
	large, err := b.resourceWeek(ctx, largeClub)
	if err == nil {
		b.table.judge("One resource's week, large club", fmt.Sprintf("%.1f ms against %.1f, %.2f ×", large, usual, large/usual), "at most 1.5 ×", large <= 1.5*usual)
	}
	return err
}
