package calendarpages

import (
	"context"
	"fmt"
	"net/url"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/labstack/echo/v4"
	"golang.org/x/sync/semaphore"

	"dayloom/internal/calendar"
	"dayloom/views/calendarview"
	"dayloom/web/request"
	"dayloom/web/site"
)

const (
	cacheBytes = 16 << 20
	slotBytes  = 200 // roughly what an empty slot takes, besides its name
)

var drawers = semaphore.NewWeighted(int64(runtime.GOMAXPROCS(0)) + 1) // One more, for the one that waits for its rows.

// cache keeps drawn calendars until a change concerns them. It asks PostgreSQL about that for every request, so a
// value is never older than the request that gets it, whichever process made the change.
type cache[V any] struct {
	calendar *calendar.Service
	now      func() time.Time

	// ticks puts the arrivals of requests and the starts of drawings in order.
	ticks atomic.Int64

	mu     sync.Mutex
	minute int64 // pages show the time, so none outlasts its minute
	slots  map[string]*slot[V]
	bytes  int
}

// slot is the place of one page.
type slot[V any] struct {
	drawing chan struct{} // holds a token while somebody draws
	current atomic.Pointer[cached[V]]
}

// rendering is a value with what it was made from.
type rendering[V any] struct {
	value    V
	bytes    int
	coverage calendar.Coverage
	isOwn    bool // it holds something of one reader's, and so is not kept
}

type cached[V any] struct {
	rendering[V]
	begunAt   int64                             // in ticks
	checkedAt atomic.Pointer[calendar.Snapshot] // the latest snapshot at which it is known to be good
}

// get returns the named value. Of all the requests that find it missing or stale at once, only one calls draw.
func (m *cache[V]) get(ctx context.Context, name string, draw func() (rendering[V], error)) (none V, err error) {
	arrivedAt := m.ticks.Add(1)
	s := m.slot(name)
	for {
		seen := s.current.Load()
		isGood, err := m.isGood(ctx, seen, arrivedAt)
		if err != nil {
			return none, err
		}
		if isGood {
			return seen.value, nil
		}
		made, err := m.replace(ctx, s, seen, draw)
		if err != nil {
			return none, err
		}
		if made != nil {
			return made.value, nil
		}
	}
}

func (m *cache[V]) isGood(ctx context.Context, page *cached[V], arrivedAt int64) (bool, error) {
	switch {
	case page == nil:
		return false, nil
	case page.begunAt > arrivedAt: // It has seen all that was committed before the request.
		return true, nil
	}
	hasChanged, now, err := m.calendar.ChangedSince(ctx, *page.checkedAt.Load(), page.coverage)
	if err != nil || hasChanged {
		return false, err
	}
	page.checkedAt.Store(&now)
	return true, nil
}

// replace waits for its turn, and draws a page in place of the stale one. It returns nil if another request has done
// that meanwhile.
func (m *cache[V]) replace(ctx context.Context, s *slot[V], stale *cached[V], draw func() (rendering[V], error)) (*cached[V], error) {
	select {
	case s.drawing <- struct{}{}:
		defer func() { <-s.drawing }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if s.current.Load() != stale {
		return nil, nil
	}
	// Drawing is all processor time, so more drawings at once than processors would only slow each other down.
	if err := drawers.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer drawers.Release(1)
	page := &cached[V]{begunAt: m.ticks.Add(1)}
	snapshot, err := m.calendar.Snapshot(ctx)
	if err != nil {
		return nil, err
	}
	page.checkedAt.Store(&snapshot)
	if page.rendering, err = draw(); err != nil || page.isOwn {
		return page, err
	}
	s.current.Store(page)
	m.mu.Lock()
	defer m.mu.Unlock()
	m.bytes += page.bytes
	if stale != nil {
		m.bytes -= stale.bytes
	}
	return page, nil
}

// slot empties the cache when the minute has passed or the cache is full. The pages in demand are soon back.
func (m *cache[V]) slot(name string) *slot[V] {
	minute := m.now().Unix() / 60
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.slots == nil || m.minute != minute || m.bytes > cacheBytes {
		m.minute, m.slots, m.bytes = minute, map[string]*slot[V]{}, 0
	}
	if m.slots[name] == nil {
		m.slots[name] = &slot[V]{drawing: make(chan struct{}, 1)}
		m.bytes += slotBytes + len(name)
	}
	return m.slots[name]
}

// sharedURL is the request's address without what a calendar does not read.
func sharedURL(c echo.Context) *url.URL {
	return &url.URL{Path: c.Request().URL.Path, RawQuery: calendarview.KnownParams(c.QueryParams()).Encode()}
}

// pageName tells apart all that a request can ask for. It holds the club's settings, because those were read before
// the page's snapshot is taken.
func pageName(c echo.Context) string {
	return fmt.Sprintf("%s %s %t %#v", sharedURL(c), request.Locale(c).Variant(), site.IsHTMX(c), request.Actor(c).Club)
}
