package api

import (
	"dayloom/internal/billing"
	"dayloom/internal/credit"
	"dayloom/internal/membership"
	"dayloom/internal/span"
	oa "dayloom/web/api/openapi"
)

func salesDocs() oa.Group {
	order := oa.Gives[receiptJSON]()
	return oa.Group{Name: "Sales", Operations: []oa.Operation{
		oa.Op("GET /clubs/{club}/payment-settings", forOwners, "Get how the club takes payment", oa.Gives[paymentSettingsJSON]()),
		oa.Op("PUT /clubs/{club}/payment-settings", forOwners, "Set how the club takes payment", oa.Takes[billing.SettingsInput]("provider"), oa.Gives[paymentSettingsJSON](),
			oa.Note("The provider is desk, polar or stripe. Secrets never come back, and one that is left out is kept.")),
		oa.Op("GET /clubs/{club}/book-settings", forOwners, "Get the legal and bank details, and the tax in fees", oa.Gives[billing.BookSettings]()),
		oa.Op("PATCH /clubs/{club}/book-settings", forOwners, "Change them", oa.Takes[billing.BookSettings](), oa.Gives[billing.BookSettings]()),
		oa.Op("GET /clubs/{club}/products", forAnyone, "List products", oa.Gives[list[productJSON]]()),
		oa.Op("POST /clubs/{club}/products", forCoaches, "Add a product", oa.Takes[billing.ProductInput]("category", "name", "price_in_cents"), oa.Creates[productJSON]()),
		oa.Op("PATCH /clubs/{club}/products/{id}", forCoaches, "Change a product", oa.Takes[billing.ProductInput](), oa.Gives[productJSON]()),
		oa.Op("POST /clubs/{club}/orders", forUsers, "Buy a pack, a coaching session or a membership", oa.Takes[billing.Purchase](), oa.Creates[orderJSON]()),
		oa.Op("GET /clubs/{club}/orders", forCoaches, "List orders, newest first", paged[orderJSON](), oa.Query[string]("q", "Text to search for."),
			oa.Query[string]("status", "Only those in this status."), oa.Query[span.Date]("from", "The first day."), oa.Query[span.Date]("to", "The last day.")),
		oa.Op("GET /me/orders", forUsers, "List your purchases", paged[orderJSON]()),
		oa.Op("GET /orders/{id}", forUsers, "Get an order of yours, or of a club that you run", order),
		oa.Op("POST /orders/{id}/pay", forStaff, "Mark an order as paid at the desk", oa.Takes[payRequest](), order),
		oa.Op("POST /orders/{id}/checkout", forUsers, "Pay a bill for dues online", oa.Creates[orderJSON](),
			oa.Note("The new order has the `checkout_url`. Once it is paid it takes the bill's place, and the bill's order is cancelled.")),
		oa.Op("POST /orders/{id}/cancel", forUsers, "Cancel an order that has not been paid", order, reason),
		oa.Op("POST /orders/{id}/refund", forStaff, "Refund an order, in whole or in part", oa.Takes[billing.RefundRequest](), order),
		oa.Op("POST /orders/{id}/hand-back", forStaff, "Record that a refund was handed over at the desk", order),
		oa.Op("POST /orders/{id}/deliver", forCoaches, "Answer a coaching session", oa.Takes[deliveryRequest]("answer"), order),
		oa.Op("POST /clubs/{club}/portal", forMembers, "Get a link to the payment provider's customer portal", oa.Gives[portalJSON]()),
	}}
}

func membershipDocs() oa.Group {
	held := oa.Gives[membershipJSON]()
	return oa.Group{Name: "Memberships and credits", Operations: []oa.Operation{
		oa.Op("GET /clubs/{club}/tiers", forAnyone, "List tiers", oa.Gives[list[tierJSON]]()),
		oa.Op("POST /clubs/{club}/tiers", forStaff, "Add a tier", oa.Takes[membership.TierInput]("name", "billing_cycle", "price_in_cents"), oa.Creates[tierJSON]()),
		oa.Op("PATCH /clubs/{club}/tiers/{id}", forStaff, "Change a tier", oa.Takes[membership.TierInput](), oa.Gives[tierJSON]()),
		oa.Op("GET /clubs/{club}/me/memberships", forUsers, "List your memberships", oa.Gives[list[membershipJSON]](), ofDependant),
		oa.Op("GET /clubs/{club}/members/{id}/memberships", forStaff, "List a member's memberships", oa.Gives[list[membershipJSON]]()),
		oa.Op("POST /clubs/{club}/memberships", forStaff, "Grant a membership", oa.Takes[membership.Grant]("user_id", "tier_id"), oa.Creates[membershipJSON](),
			oa.Note("Giving `last_monthly_refill` carries over a running membership, and issues no first batch of credits.")),
		oa.Op("POST /clubs/{club}/memberships/{id}/cancel", forMembers, "Stop a membership at the end of its period", held, reason),
		oa.Op("POST /clubs/{club}/memberships/{id}/resume", forMembers, "Let it renew again", held),
		oa.Op("POST /clubs/{club}/memberships/{id}/switch", forMembers, "Renew a membership as another tier",
			oa.Takes[billing.TierChoice]("tier_id"), held,
			oa.Note("Nothing is charged until the renewal, which starts a new membership. Its own tier takes a switch back.")),
		oa.Op("POST /clubs/{club}/memberships/{id}/pause", forMembers, "Pause a membership", oa.Takes[membership.PauseInput]("from", "to"), held,
			oa.Note("Both dates count. The bookings that rested on those days are cancelled. 409 CANNOT_PAUSE while a provider renews it.")),
		oa.Op("POST /clubs/{club}/memberships/{id}/unpause", forMembers, "End the last pause today, or call it off", held),
		oa.Op("GET /clubs/{club}/memberships/{id}/pauses", forMembers, "List the pauses that are not over", oa.Gives[list[pauseJSON]]()),
		oa.Op("GET /clubs/{club}/memberships/{id}/withdrawal", forMembers, "Get what withdrawing today gives back",
			oa.Gives[membership.Withdrawal](), oa.Note("409 NO_REFUND_SCALE if none is posted.")),
		oa.Op("POST /clubs/{club}/memberships/{id}/withdrawal", forMembers, "End a membership now, with the refund of its scale",
			oa.Takes[billing.WithdrawalRequest](), held),
		oa.Op("POST /clubs/{club}/memberships/{id}/extend", forStaff, "Give a membership one more period", held),
		oa.Op("POST /clubs/{club}/memberships/{id}/end", forStaff, "End a membership now", held, reason),
		oa.Op("GET /clubs/{club}/me/credits", forUsers, "Get your credits", oa.Gives[creditsJSON](), ofDependant),
		oa.Op("GET /clubs/{club}/me/credit-history", forUsers, "List the changes to your credits, newest first", paged[ledgerJSON](), ofDependant),
		oa.Op("GET /clubs/{club}/members/{id}/credits", forStaff, "Get a member's credits", oa.Gives[creditsJSON]()),
		oa.Op("GET /clubs/{club}/members/{id}/credit-history", forStaff, "List the changes to a member's credits", paged[ledgerJSON]()),
		oa.Op("POST /clubs/{club}/credits", forStaff, "Grant credits", oa.Takes[credit.Grant]("user_id", "amount", "expires_at"), oa.Creates[batchJSON]()),
		oa.Op("POST /clubs/{club}/credit-corrections", forStaff, "Take credits away", oa.Takes[credit.Correction]("user_id", "amount", "reason"), oa.Gives[creditsJSON]()),
	}}
}
