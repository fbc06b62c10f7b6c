package sheet

import (
	"net/mail"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"dayloom/internal/fault"
)

// These find an address among what mail programs, links and people put around it. Each is careful about what may stand
// beside it: "ana ruiz@example.com" is a slip, and must not become somebody else's address.
var (
	addressInCell = regexp.MustCompile(`[^\s<>()\[\],;:"“”@/|]+@[^\s<>()\[\],;:"“”'’@/|?]+`)
	beforeAddress = regexp.MustCompile(`(?:^|^["“]|[<(\[]|mailto:|smtp:)\s*$`)
	afterAddress  = regexp.MustCompile(`^(?:[\s\pP]*$|\s*[?<>()\[\]]|.*@)`)
)

// parseEmail gives the first address in a cell, in lower case.
func parseEmail(text string) (string, bool) {
	const maxLength = 254
	if !strings.ContainsAny(text, "@＠") {
		return "", false
	}
	text = strings.ToLower(norm.NFKC.String(text))
	at := addressInCell.FindStringIndex(text)
	if at == nil {
		return "", false
	}
	before, address, after := text[:at[0]], text[at[0]:at[1]], text[at[1]:]
	if strings.HasPrefix(after, "@") || !beforeAddress.MatchString(before) || !afterAddress.MatchString(after) {
		return "", false
	}
	address = strings.TrimRight(strings.TrimLeft(address, "'‘"), ".")
	parsed, err := mail.ParseAddress(address)
	isBare := err == nil && parsed.Address == address && !strings.ContainsFunc(address, fault.IsInvisible)
	hasDomain := strings.Contains(address[strings.LastIndex(address, "@"):], ".")
	return address, isBare && hasDomain && len(address) <= maxLength
}

func isEmail(cell string) bool {
	_, isValid := parseEmail(cell)
	return isValid
}

// hasOtherEmail reports whether a cell holds a second, different address.
func hasOtherEmail(cell, email string) bool {
	return strings.Count(cell, "@") > max(strings.Count(strings.ToLower(cell), email), 1)
}
