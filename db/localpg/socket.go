package localpg

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
)

const (
	databaseName = "dayloom"
	superuser    = "dayloom"

	// The port only names the socket file; nothing listens on TCP.
	port       = "5432"
	socketName = ".s.PGSQL." + port

	// Linux allows 107 bytes, macOS 103.
	maxSocketPath = 103
)

// chooseSocketDir keeps the socket beside the cluster, unless that path is too
// long or has characters that a list of hosts cannot hold. The fallback ignores
// TMPDIR, because every process must arrive at the same place.
func chooseSocketDir(clusterDir string, a account) string {
	dir := filepath.Join(clusterDir, socketFolder)
	if len(filepath.Join(dir, socketName)) <= maxSocketPath && !strings.ContainsAny(dir, `,"`) {
		return dir
	}
	sum := sha256.Sum256([]byte(clusterDir))
	return fmt.Sprintf("/tmp/dayloom-%d-%x", a.uid, sum[:12])
}

// url spells out the port and SSL mode so that PG* variables cannot change them.
func (c *cluster) url(database string) string {
	// PostgreSQL's URLs do not read a plus as a space.
	host := strings.ReplaceAll(url.QueryEscape(c.socketDir), "+", "%20")
	return fmt.Sprintf("postgres://%s@/%s?host=%s&port=%s&sslmode=disable", superuser, database, host, port)
}
