package order

import (
	"cmp"
	"strings"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// PriceCurrency is the currency in which a price is saved. A stored price keeps its own, even after the club has
// changed to another, until somebody asks for the club's. For a new price, stored is empty.
func PriceCurrency(check *fault.Check, asked, stored, ofClub string) string {
	kept := cmp.Or(stored, ofClub)
	asked = cmp.Or(strings.ToLower(strings.TrimSpace(asked)), kept)
	if asked != kept && asked != ofClub {
		check.Fail("currency", i18n.T("product.club_currency", "currency", strings.ToUpper(ofClub)))
		return kept
	}
	return asked
}
