package localpg

import (
	"context"

	embeddedpostgres "github.com/fergusstrange/embedded-postgres/v2"
)

// StartWith is Start on a machine whose only binaries are in searchDirs. A nil
// provider leaves the real one in place.
func StartWith(ctx context.Context, opts Options, searchDirs []string, provider embeddedpostgres.BinaryProvider) (*Server, error) {
	c, err := newCluster(ctx, opts)
	if err != nil {
		return nil, err
	}
	c.searchDirs = searchDirs
	if provider != nil {
		c.provider = provider
	}
	return start(ctx, c)
}

func InstallAdvice(osRelease string, major int) string {
	return installAdvice(parseOSRelease(osRelease), major)
}

const MaxLogSize = maxLogSize
