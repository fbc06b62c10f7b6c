package localpg

import (
	"fmt"
	"os"
	"runtime"
	"strings"
)

// rhelContrib adds the btree_gist extension, which the server's module leaves out.
const rhelContrib = " && sudo dnf install postgresql-contrib"

// installCommands holds, by system, the command for any supported version and
// the format of the command for one major version.
var installCommands = map[string]struct{ current, versioned string }{
	"darwin": {"brew install postgresql@17", "brew install postgresql@%d"},
	"debian": {"sudo apt-get install postgresql", "sudo apt-get install postgresql-%d"},
	"rhel":   {"sudo dnf module install postgresql:16/server" + rhelContrib, "sudo dnf module install postgresql:%d/server" + rhelContrib},
	"fedora": {"sudo dnf install postgresql-server postgresql-contrib", "sudo dnf install postgresql%[1]d-server postgresql%[1]d-contrib"},
	"suse":   {"sudo zypper install postgresql-server postgresql-contrib", "sudo zypper install postgresql%[1]d-server postgresql%[1]d-contrib"},
	"alpine": {"sudo apk add postgresql postgresql-contrib", "sudo apk add postgresql%[1]d postgresql%[1]d-contrib"},
	"arch":   {current: "sudo pacman -S postgresql"},
}

func installAdvice(systems []string, major int) string {
	for _, id := range systems {
		commands, ok := installCommands[id]
		switch {
		case ok && major == noCluster:
			return "install it with: " + commands.current
		case commands.versioned != "":
			return "install it with: " + fmt.Sprintf(commands.versioned, major)
		}
	}
	return "install it, with its contrib modules, and put its initdb on PATH"
}

// systemIDs names this system, then those it derives from.
func systemIDs() []string {
	release, err := os.ReadFile("/etc/os-release")
	if err != nil {
		return []string{runtime.GOOS}
	}
	return parseOSRelease(string(release))
}

func parseOSRelease(release string) []string {
	fields := map[string]string{}
	for line := range strings.Lines(release) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), "=")
		fields[key] = strings.Trim(value, `"'`)
	}
	return strings.Fields(fields["ID"] + " " + fields["ID_LIKE"])
}
