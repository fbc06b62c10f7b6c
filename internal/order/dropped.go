package order

import "github.com/google/uuid"

// DroppedJob tells a payer that a charge which they had been told of is no longer asked for. It is for a bill, a fee or
// a waived debt. What falls with a booking is covered by the notice of that cancellation.
type DroppedJob struct {
	OrderID uuid.UUID `json:"order_id"`
}

func (DroppedJob) Kind() string { return "charge_dropped" }
