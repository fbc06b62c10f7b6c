package main

import (
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	clients = 8
	samples = 200
)

// rate is how often per second the clients get work done, until the time is up or it has been done limit times.
func rate(duration time.Duration, limit int, work func(client, turn int) error) (float64, error) {
	var turns, done atomic.Int64
	var group errgroup.Group
	started := time.Now()
	for client := range clients {
		group.Go(func() error {
			for time.Since(started) < duration {
				turn := int(turns.Add(1)) - 1
				if turn >= limit {
					break
				}
				if err := work(client, turn); err != nil {
					return err
				}
				done.Add(1)
			}
			return nil
		})
	}
	err := group.Wait()
	return float64(done.Load()) / time.Since(started).Seconds(), err
}

// timings are in milliseconds, quickest first.
type timings []float64

func (t timings) percentile(p int) float64 { return t[(len(t)*p+99)/100-1] }

// timeEach times work for one client. Prepare runs before each turn, off the clock.
func timeEach(prepare func() error, work func(turn int) error) (timings, error) {
	took := make(timings, samples)
	for turn := range took {
		if err := prepare(); err != nil {
			return nil, err
		}
		started := time.Now()
		if err := work(turn); err != nil {
			return nil, err
		}
		took[turn] = time.Since(started).Seconds() * 1000
	}
	slices.Sort(took)
	return took, nil
}
