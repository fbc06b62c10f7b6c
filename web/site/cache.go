package site

import (
	"fmt"
	"sync"

	"github.com/labstack/echo/v4"

	"dayloom/web/request"
)

const cacheBytes = 16 << 20

// Cache keeps values for one version of the data. The version is read from PostgreSQL for each request, before
// anything that goes into a value, so a value is never older than the request that gets it.
type Cache[V any] struct {
	mu      sync.Mutex
	version string
	values  map[string]V
	bytes   int
}

// Key names a value, and the data and the minute that it was made from.
type Key struct{ version, name string }

func (m *Cache[V]) Get(key Key) (V, bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	value, found := m.values[key.name]
	return value, found && m.version == key.version
}

// put starts afresh when it is full, as nothing in it would outlast the minute anyway.
func (m *Cache[V]) Put(key Key, value V, size int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	size += len(key.name)
	if m.version != key.version || m.bytes+size > cacheBytes {
		m.version, m.values, m.bytes = key.version, map[string]V{}, 0
	}
	m.values[key.name] = value
	m.bytes += size
}

// Key holds the club, because that was read before the version.
func (s *Site) CacheKey(c echo.Context) (Key, error) {
	version, err := s.dataVersion(c.Request().Context())
	return Key{
		version: fmt.Sprint(version, " ", s.Now().Unix()/60),
		name:    fmt.Sprintf("%s %s %t %#v", c.Request().URL, request.Locale(c).Code, IsHTMX(c), request.Actor(c).Club),
	}, err
}
