package localpg

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

const minMajor = 15

// usualPlaces are where packages put the server when it is not on PATH.
var usualPlaces = []string{
	"/usr/lib/postgresql/*/bin",         // Debian, Ubuntu
	"/usr/pgsql-*/bin",                  // RHEL, Fedora
	"/usr/libexec/postgresql*",          // Alpine
	"/usr/lib/postgresql[0-9]*/bin",     // openSUSE
	"/opt/homebrew/opt/postgresql*/bin", // Homebrew on Apple silicon
	"/usr/local/opt/postgresql*/bin",    // Homebrew on Intel
	"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
	"/Applications/Postgres.app/Contents/Versions/*/bin",
	"/usr/local/pgsql/bin",
	"/usr/bin",
}

var versionPattern = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// searchDirs lists PATH, then each usual place with its newest version first.
func searchDirs() []string {
	dirs := slices.DeleteFunc(filepath.SplitList(os.Getenv("PATH")), func(dir string) bool {
		return !filepath.IsAbs(dir)
	})
	for _, pattern := range usualPlaces {
		matches, _ := filepath.Glob(pattern) // fails only on a malformed pattern
		slices.Reverse(matches)
		dirs = append(dirs, matches...)
	}
	return dirs
}

// installed returns the first folder of server programs of a major version, or
// of any supported one for noCluster, and its version. It is empty without one.
func (c *cluster) installed(ctx context.Context, major int) (string, int) {
	for _, dir := range c.searchDirs {
		// Going by where initdb really is passes over client-only folders and
		// stray links, and finds the rest of the same installation.
		initdb, err := filepath.EvalSymlinks(filepath.Join(dir, "initdb"))
		if err != nil {
			continue
		}
		dir = filepath.Dir(initdb)
		found, err := c.binariesVersion(ctx, dir)
		if err == nil && found >= minMajor && (major == noCluster || found == major) {
			return dir, found
		}
	}
	return "", noCluster
}

// findBinaries is installed that downloads what is missing.
func (c *cluster) findBinaries(ctx context.Context, major int) (string, error) {
	if dir, _ := c.installed(ctx, major); dir != "" {
		return dir, nil
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}

	dir, err := c.download(ctx, major)
	if err == nil || ctx.Err() != nil {
		return dir, err
	}
	advice := installAdvice(systemIDs(), major)
	if major == noCluster {
		return "", fmt.Errorf("PostgreSQL %d or later is not installed and could not be downloaded (%w); %s", minMajor, err, advice)
	}
	if _, current := c.installed(ctx, noCluster); current > major {
		advice += fmt.Sprintf("; then run dayloom serve, which moves the data to PostgreSQL %d. Nothing has been changed. "+
			"If %d cannot be had, run dayloom restore --data-dir NEW_FOLDER on the newest backup, and serve from there", current, major)
	}
	return "", fmt.Errorf("the database in %s needs PostgreSQL %d, which is not installed and could not be downloaded (%w); %s",
		c.dir, major, err, advice)
}

// binariesVersion asks as the account, which proves that it can run them.
func (c *cluster) binariesVersion(ctx context.Context, dir string) (int, error) {
	program := filepath.Join(dir, "postgres")
	out, err := c.account.command(ctx, program, "--version").CombinedOutput()
	if err != nil {
		return 0, fmt.Errorf("%s does not run: %s", program, failureLine(out, err.Error()))
	}
	match := versionPattern.FindSubmatch(out)
	if match == nil {
		return 0, fmt.Errorf("%s is not PostgreSQL", program)
	}
	return strconv.Atoi(string(match[1]))
}
