package billing

import (
	"context"
	"errors"

	"dayloom/db"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/gateway"
	"dayloom/internal/i18n"
	"dayloom/internal/order"
)

// PortalURL leads to the provider's own pages, where a customer changes their card and finds invoices.
func (s *Service) PortalURL(ctx context.Context, actor club.Actor) (string, error) {
	latest, err := s.db.OrderLatestCustomer(ctx, actor.Club.ID, actor.User.ID)
	if db.NoRows(err) {
		return "", fault.New(fault.Conflict, "NO_CUSTOMER", i18n.T("payment.no_portal"))
	}
	if err != nil {
		return "", fault.During("find the customer", err)
	}
	provider, err := s.provider(ctx, actor.Club.ID, latest.Method)
	if err != nil {
		return "", fault.During("connect to the provider", err)
	}
	url, err := provider.PortalURL(ctx, gateway.PortalRequest{
		CustomerID: latest.CustomerID, UserID: actor.User.ID, ReturnURL: s.notices.URL(club.Path(actor.Club) + "/me"),
	})
	if errors.Is(err, gateway.ErrNotFound) && latest.Method == order.Polar {
		return "", fault.New(fault.Conflict, "NO_CUSTOMER", i18n.T("payment.portal_by_mail"))
	}
	return url, gateway.Fault(err)
}
