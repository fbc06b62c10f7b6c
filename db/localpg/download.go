package localpg

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"

	embeddedpostgres "github.com/fergusstrange/embedded-postgres/v2"
)

// downloads maps a cluster's major version to a release with a pinned checksum.
var downloads = map[int]embeddedpostgres.PostgresVersion{
	noCluster: embeddedpostgres.V17,
	15:        embeddedpostgres.V15,
	16:        embeddedpostgres.V16,
	17:        embeddedpostgres.V17,
	18:        embeddedpostgres.V18,
}

// download returns a folder of server programs, fetching them the first time.
func (c *cluster) download(ctx context.Context, major int) (string, error) {
	version, ok := downloads[major]
	if !ok {
		return "", fmt.Errorf("no download is known for version %d", major)
	}
	notice := time.AfterFunc(time.Second, func() {
		c.log.Info("downloading PostgreSQL", "version", version, "to", c.opts.DownloadDir)
	})
	defer notice.Stop()

	install, err := c.provider.Acquire(ctx, embeddedpostgres.BinaryRequest{
		Version: version, GOOS: runtime.GOOS, GOARCH: runtime.GOARCH,
	})
	if err != nil {
		return "", err
	}
	// The lease only guards against pruning, and nothing prunes this folder.
	if install.Release != nil {
		if err := install.Release(); err != nil {
			return "", err
		}
	}
	if !c.account.isCurrent() {
		if err := shareTree(c.opts.DownloadDir); err != nil {
			return "", err
		}
	}
	dir := filepath.Join(install.Dir, "bin")
	_, err = c.binariesVersion(ctx, dir)
	if err != nil && runtime.GOOS == "linux" {
		return "", fmt.Errorf("%w; the download needs glibc 2.36 or musl 1.2.4, or later", err)
	}
	return dir, err
}

// shareTree is chmod -R a+rX: the provider unpacks for the current user only.
func shareTree(dir string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	return fs.WalkDir(root.FS(), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type() == fs.ModeSymlink {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		mode := info.Mode() | 0o044
		if mode&0o100 != 0 {
			mode |= 0o011
		}
		if mode == info.Mode() {
			return nil
		}
		return root.Chmod(path, mode.Perm())
	})
}
