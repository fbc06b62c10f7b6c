package web_test

import (
	"github.com/google/uuid"

	"dayloom/internal/testkit/apptest"
)

// The order and the membership are the member's; the product is the owner's.
var billingAccess = []access{
	{"GET /c/{club}/shop", everyone},
	{"POST /c/{club}/shop", signedIn},
	{"POST /c/{club}/portal", membersUp},
	{"GET /c/{club}/settings/payments", noneOfThese},
	{"POST /c/{club}/settings/payments", noneOfThese},
	{"GET /c/{club}/products", coachesUp},
	{"GET /c/{club}/products/new", coachesUp},
	{"POST /c/{club}/products/new", coachesUp},
	{"GET /c/{club}/products/{product}", staff},
	{"POST /c/{club}/products/{product}", staff},
	{"GET /c/{club}/tiers/new", staff},
	{"POST /c/{club}/tiers/new", staff},
	{"GET /c/{club}/tiers/{tier}", staff},
	{"POST /c/{club}/tiers/{tier}", staff},
	{"GET /c/{club}/orders", coachesUp},
	{"GET /c/{club}/settings/books", noneOfThese},
	{"POST /c/{club}/settings/books", noneOfThese},
	{"GET /c/{club}/reports/books", staff},
	{"POST /orders/{order}/checkout", member | staff},
	{"GET /purchases", signedIn},
	{"GET /orders/{order}", member | staff},
	{"GET /orders/{order}/return", member},
	{"POST /orders/{order}/pay", staff},
	{"POST /orders/{order}/cancel", member | staff},
	{"POST /orders/{order}/refund", staff},
	{"POST /orders/{order}/hand-back", staff},
	{"POST /orders/{order}/deliver", staff},
	{"POST /c/{club}/memberships/{membership}/cancel", member | staff},
	{"POST /c/{club}/memberships/{membership}/resume", member | staff},
	{"POST /c/{club}/memberships/{membership}/switch", member | staff},
	{"POST /c/{club}/memberships/{membership}/pause", member | staff},
	{"POST /c/{club}/memberships/{membership}/unpause", member | staff},
	{"GET /c/{club}/memberships/{membership}/pause", member | staff},
	{"GET /c/{club}/memberships/{membership}/switch", member | staff},
	{"GET /c/{club}/memberships/{membership}/withdrawal", member | staff},
	{"POST /c/{club}/memberships/{membership}/withdrawal", member | staff},
	{"POST /c/{club}/memberships/{membership}/extend", staff},
	{"POST /c/{club}/memberships/{membership}/end", staff},
	{"POST /c/{club}/people/{person}/memberships", staff},
	{"POST /c/{club}/people/{person}/credits", staff},
	{"POST /c/{club}/people/{person}/credit-corrections", staff},
	{"GET /admin/jobs", noneOfThese},
	{"POST /admin/jobs/{unknown}/retry", noneOfThese},
	{"POST /webhooks/polar/{club}", noneOfThese},
	{"POST /webhooks/stripe/{club}", noneOfThese},

	{"GET /api/v1/clubs/{club}/payment-settings", noneOfThese},
	{"PUT /api/v1/clubs/{club}/payment-settings", noneOfThese},
	{"GET /api/v1/clubs/{club}/products", everyone},
	{"POST /api/v1/clubs/{club}/products", coachesUp},
	{"PATCH /api/v1/clubs/{club}/products/{product}", staff},
	{"GET /api/v1/clubs/{club}/tiers", everyone},
	{"POST /api/v1/clubs/{club}/tiers", staff},
	{"PATCH /api/v1/clubs/{club}/tiers/{tier}", staff},
	{"POST /api/v1/clubs/{club}/orders", signedIn},
	{"GET /api/v1/clubs/{club}/orders", coachesUp},
	{"POST /api/v1/clubs/{club}/portal", membersUp},
	{"GET /api/v1/clubs/{club}/book-settings", noneOfThese},
	{"PATCH /api/v1/clubs/{club}/book-settings", noneOfThese},
	{"GET /api/v1/clubs/{club}/books", staff},
	{"POST /api/v1/orders/{order}/checkout", member | staff},
	{"GET /api/v1/me/orders", signedIn},
	{"GET /api/v1/orders/{order}", member | staff},
	{"POST /api/v1/orders/{order}/pay", staff},
	{"POST /api/v1/orders/{order}/cancel", member | staff},
	{"POST /api/v1/orders/{order}/hand-back", staff},
	{"POST /api/v1/orders/{order}/refund", staff},
	{"POST /api/v1/orders/{order}/deliver", staff},
	{"GET /api/v1/clubs/{club}/me/credits", signedIn},
	{"GET /api/v1/clubs/{club}/me/credit-history", signedIn},
	{"GET /api/v1/clubs/{club}/me/memberships", signedIn},
	{"GET /api/v1/clubs/{club}/members/{person}/credits", staff},
	{"GET /api/v1/clubs/{club}/members/{person}/credit-history", staff},
	{"GET /api/v1/clubs/{club}/members/{person}/memberships", staff},
	{"POST /api/v1/clubs/{club}/credits", staff},
	{"POST /api/v1/clubs/{club}/credit-corrections", staff},
	{"POST /api/v1/clubs/{club}/memberships", staff},
	{"POST /api/v1/clubs/{club}/memberships/{membership}/cancel", member | staff},
	{"POST /api/v1/clubs/{club}/memberships/{membership}/resume", member | staff},
	{"POST /api/v1/clubs/{club}/memberships/{membership}/switch", member | staff},
	{"POST /api/v1/clubs/{club}/memberships/{membership}/pause", member | staff},
	{"POST /api/v1/clubs/{club}/memberships/{membership}/unpause", member | staff},
	{"GET /api/v1/clubs/{club}/memberships/{membership}/pauses", member | staff},
	{"GET /api/v1/clubs/{club}/memberships/{membership}/withdrawal", member | staff},
	{"POST /api/v1/clubs/{club}/memberships/{membership}/withdrawal", member | staff},
	{"POST /api/v1/clubs/{club}/memberships/{membership}/extend", staff},
	{"POST /api/v1/clubs/{club}/memberships/{membership}/end", staff},
}

func billingFixture(f *fixture) {
	c := f.club
	f.makers["product"] = func() string { return apptest.AddProduct(c, "COACHING_SESSION", 500) }
	f.makers["tier"] = func() string { return apptest.AddTier(c, "monthly", 4) }
	f.makers["order"] = func() string {
		return f.callers[member].API("POST", c.API+"/orders", apptest.JSON{"product_id": f.get("product"), "note": uuid.NewString()}).Want(201).ID()
	}
	f.makers["membership"] = func() string { return apptest.GrantMembership(c, f.callers[member], f.get("tier"), nil) }
}
