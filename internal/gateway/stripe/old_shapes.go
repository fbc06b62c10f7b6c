package stripe

import (
	"encoding/json"

	sdk "github.com/stripe/stripe-go/v85"
)

// A webhook has the shape of its endpoint's API version, whatever version our own calls ask for. Version 2025-03-31
// moved some fields, and the library reads only their new places. The types here read either.

// anyInvoice is an invoice whose subscription may be named at the top, rather than under its parent.
type anyInvoice struct{ sdk.Invoice }

func (i *anyInvoice) UnmarshalJSON(data []byte) error {
	if err := json.Unmarshal(data, &i.Invoice); err != nil || orZero(i.Parent).SubscriptionDetails != nil {
		return err
	}
	var old struct {
		Subscription *sdk.Subscription `json:"subscription"`
		Details      struct {
			Metadata map[string]string `json:"metadata"`
		} `json:"subscription_details"`
	}
	err := json.Unmarshal(data, &old)
	i.Parent = &sdk.InvoiceParent{
		SubscriptionDetails: &sdk.InvoiceParentSubscriptionDetails{Subscription: old.Subscription, Metadata: old.Details.Metadata},
	}
	return err
}

// anySubscription is a subscription whose period may be at the top, rather than on its items.
type anySubscription struct{ sdk.Subscription }

func (s *anySubscription) UnmarshalJSON(data []byte) error {
	if err := json.Unmarshal(data, &s.Subscription); err != nil || !periodOf(&s.Subscription).End.IsZero() {
		return err
	}
	var old struct {
		Start int64 `json:"current_period_start"`
		End   int64 `json:"current_period_end"`
	}
	err := json.Unmarshal(data, &old)
	s.Items = &sdk.SubscriptionItemList{Data: []*sdk.SubscriptionItem{{CurrentPeriodStart: old.Start, CurrentPeriodEnd: old.End}}}
	return err
}
