package gateway

import (
	"time"

	"github.com/google/uuid"

	"dayloom/internal/span"
)

// Interval is how often a product is charged.
type Interval string

const (
	OneTime Interval = ""
	Monthly Interval = "month"
	Yearly  Interval = "year"
)

// Product is something for sale, or a tier.
type Product struct {
	ID          uuid.UUID
	Ref         ProductRef // zero until first synced
	Name        string     // fitted to the provider's limits
	Description string
	Price       int64
	Currency    string
	Interval    Interval
	Archived    bool
}

// ProductRef is the provider's name for a product.
type ProductRef struct {
	ProductID, PriceID string
}

// CheckoutRequest asks for the payment of one order. The product's Interval makes it a subscription.
type CheckoutRequest struct {
	OrderID    uuid.UUID
	UserID     uuid.UUID
	Email      string
	Product    Product // need not have been synced
	Amount     int64   // charged whatever the product's price; may be 0
	Currency   string
	SuccessURL string // reaching it proves nothing
	CancelURL  string
}

// StartedCheckout is a page that waits for the buyer.
type StartedCheckout struct {
	ID, URL string
	Product ProductRef // differs from the request's if the product had to be synced first; store it then
}

// CheckoutState is where a checkout stands. A payment that is still on its way counts as open.
type CheckoutState string

const (
	CheckoutOpen   CheckoutState = "open"
	CheckoutPaid   CheckoutState = "paid"
	CheckoutClosed CheckoutState = "closed" // expired or failed
)

// Checkout is the provider's word on a checkout. Until it is paid, Payment holds only CheckoutID and OrderID, and
// the SubscriptionID of a subscription that Stripe has begun without waiting for the money.
type Checkout struct {
	State   CheckoutState
	Payment Payment
}

// Payment is money taken, or a free checkout completed. Find its order by OrderID or CheckoutID, either of which may
// be missing, and then check Amount and Currency.
type Payment struct {
	ID         string    // keep it, for refunds
	OrderID    uuid.UUID // on a renewal, the order that began the subscription
	CheckoutID string
	CustomerID string // keep it, for the portal
	Amount     int64  // what we asked for, whatever tax was added to it or found in it
	Currency   string
	IsUnpriced bool  // money was taken, but the provider did not say how much
	Refunded   int64 // the running total, out of Amount; news can be stale, so keep the largest seen

	SubscriptionID string
	IsRenewal      bool
	ProductID      string    // what a Switcher's renewal paid for
	Period         span.Span // paid for; either end is zero if the provider did not say, so ask for the Subscription
}

// RefundRequest asks for part or all of a payment back.
type RefundRequest struct {
	ID         uuid.UUID // the same on every try
	PaymentID  string
	CheckoutID string // if the payment had one
	Amount     int64  // out of Payment.Amount; the provider adds any tax that was charged on top
	Currency   string

	// IsFresh promises that the first try was under 12 hours ago. Stripe then still knows the ID, which saves a call.
	IsFresh bool
	// MayRepeat warns that an earlier try may have gone through, and left enough to be refunded a second time.
	MayRepeat bool
}

// Refund is a refund that the provider has accepted. A RefundFailed event may still follow.
type Refund struct {
	ID        string
	IsPending bool
}

// SubscriptionState is where a subscription stands.
type SubscriptionState string

const (
	SubscriptionActive SubscriptionState = "active"
	SubscriptionUnpaid SubscriptionState = "unpaid" // overdue, paused or not begun; it may yet become active
	SubscriptionOver   SubscriptionState = "over"
)

// Subscription is the provider's side of a membership.
type Subscription struct {
	ID                string
	OrderID           uuid.UUID // the order that began it
	CheckoutID        string    // Polar only
	CustomerID        string
	State             SubscriptionState
	Period            span.Span // moves on before the renewal is charged, so only a Payment proves it paid
	CancelAtPeriodEnd bool
}

// DisputeState is where a chargeback stands.
type DisputeState string

const (
	DisputeOpen DisputeState = "open"
	DisputeWon  DisputeState = "won" // the club keeps the money
	DisputeLost DisputeState = "lost"
)

// Dispute is a payer's claim, through their bank, to have a payment back.
type Dispute struct {
	ID     string
	State  DisputeState
	Amount int64
}

// PortalRequest names a customer. Stripe goes by CustomerID, and Polar by UserID.
type PortalRequest struct {
	CustomerID string
	UserID     uuid.UUID
	ReturnURL  string
}

// EventKind is what a webhook means to us.
type EventKind string

const (
	// Ignored needs nothing but a 2xx answer.
	Ignored EventKind = "ignored"
	// Paid fills Payment. One payment may be announced by several events, so apply a first payment once for its
	// order and a renewal once for its Payment.ID.
	Paid EventKind = "paid"
	// Refunded fills Payment's ID and Refunded, and the rest where known. Our own refunds cause it too.
	Refunded EventKind = "refunded"
	// RefundFailed fills Payment.ID, and RefundID if the refund was ours.
	RefundFailed EventKind = "refund_failed"
	// Disputed fills Payment.ID and Dispute, when a dispute opens and when it closes.
	Disputed EventKind = "disputed"
	// CheckoutEnded, for one that expired or failed, fills Payment as an unpaid Checkout does.
	CheckoutEnded EventKind = "checkout_ended"
	// SubscriptionChanged fills Subscription.
	SubscriptionChanged EventKind = "subscription_changed"
	// SubscriptionEnded fills Subscription. Access ends now.
	SubscriptionEnded EventKind = "subscription_ended"
)

// Event is a verified webhook. Events come twice, late and out of order, and also for sales that are not ours.
type Event struct {
	ID           string    // the same on every delivery
	At           time.Time // when it happened, for telling stale news from fresh
	Kind         EventKind
	Payment      Payment
	Subscription Subscription
	RefundID     uuid.UUID
	Dispute      Dispute
}

// SubscriptionEvent is the event that reports s.
func SubscriptionEvent(s Subscription) Event {
	if s.State == SubscriptionOver {
		return Event{Kind: SubscriptionEnded, Subscription: s}
	}
	return Event{Kind: SubscriptionChanged, Subscription: s}
}

// IsTimely reports whether a signature made at signed may be believed at now. Older ones could be replays.
func IsTimely(signed, now time.Time) bool { return now.Sub(signed).Abs() <= 5*time.Minute }
