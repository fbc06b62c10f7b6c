package main

import (
	"context"
	"fmt"
	"math"
	"os"
)

func newClients() []*client {
	all := make([]*client, clients)
	for i := range all {
		all[i] = newClient()
	}
	return all
}

// weekRate shares the clients out over the addresses.
func (b *bench) weekRate(ctx context.Context, readers []*client, marked int, addresses ...string) (float64, error) {
	return rate(b.duration, math.MaxInt, func(i, _ int) error {
		return readers[i].expectWeek(ctx, addresses[i%len(addresses)]+inFirstWeek(), weekEntries, marked)
	})
}

func (b *bench) measureWeeks(ctx context.Context) error {
	floor, err := b.readFloor(ctx)
	if err != nil {
		return err
	}
	second, err := b.startApp(ctx)
	if err != nil {
		return err
	}
	defer second.stop()
	members, err := b.signedInClients(ctx)
	if err != nil {
		return err
	}
	page, embed := b.app.url+"/c/usual", b.app.url+"/embed/usual"
	for _, week := range []struct {
		work      string
		share     float64
		readers   []*client
		marked    int
		addresses []string
	}{
		{"Public week", 1, newClients(), 0, []string{page}},
		{"Embedded week", 1, newClients(), 0, []string{embed}},
		{"Embedded week, two processes", 1, newClients(), 0, []string{embed, second.url + "/embed/usual"}},
		{"Signed-in week", 0.4, members, 1, []string{page}},
	} {
		measured, err := b.weekRate(ctx, week.readers, week.marked, week.addresses...)
		if err != nil {
			return err
		}
		b.table.atLeast(week.work, measured, floor, week.share)
	}
	visitors := newClients()
	uncached, err := rate(b.duration, math.MaxInt, func(i, turn int) error {
		// A theme that does not exist changes nothing that is seen, but makes it another page.
		return visitors[i].expectWeek(ctx, fmt.Sprint(page, inFirstWeek(), "&theme=", turn), weekEntries, 0)
	})
	b.table.atLeast("Week from no cache", uncached, floor, 0.3)
	return err
}

func (b *bench) readFloor(ctx context.Context) (float64, error) {
	bare, err := b.start(ctx, nil, os.Args[0], "--serve-floor")
	if err != nil {
		return 0, err
	}
	defer bare.stop()
	if _, err := b.weekRate(ctx, newClients(), 0, bare.url+"/week"); err != nil { // A cold floor would flatter every figure.
		return 0, err
	}
	return b.weekRate(ctx, newClients(), 0, bare.url+"/week")
}

// signedInClients are the first members, who each have one booking in the first week.
func (b *bench) signedInClients(ctx context.Context) ([]*client, error) {
	members := newClients()
	for i, member := range members {
		if err := member.signIn(ctx, b.app.url, b.usual.email(i)); err != nil {
			return nil, err
		}
	}
	return members, nil
}
