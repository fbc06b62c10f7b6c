package billing

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/booking"
	"dayloom/internal/fault"
	"dayloom/internal/gateway"
	"dayloom/internal/order"
)

// longestWatch covers a payment that a bank takes days over.
const longestWatch = 14 * 24 * time.Hour

// CheckoutFor is where to pay for places that have just been booked together, or "" if none of them is held. If the
// provider cannot be had, it lets the places go and says so.
func (s *Service) CheckoutFor(ctx context.Context, user account.User, places ...booking.Registration) (string, error) {
	at := slices.IndexFunc(places, func(r booking.Registration) bool { return r.Status == booking.Held })
	if at < 0 {
		return "", nil
	}
	o, err := s.db.OrderGetSale(ctx, places[at].ID)
	if err == nil {
		o, err = wholeCheckout(ctx, s.db.Queries, o)
	}
	if err != nil {
		return "", fault.During("read the booking's order", err)
	}
	o, err = s.startCheckout(ctx, user, o)
	return o.CheckoutURL, err
}

func (s *Service) startCheckout(ctx context.Context, user account.User, o order.Order) (order.Order, error) {
	ctx = context.WithoutCancel(ctx) // A buyer who gives up waiting must not leave a hold with no way to pay.
	started, callErr := s.callCheckout(ctx, user, o)
	stored, err := db.Get(ctx, s.db, func(tx *db.Tx) (order.Order, error) {
		locked, err := s.lockOrder(ctx, tx, o.ID)
		if err != nil {
			return o, err
		}
		if callErr != nil {
			return *locked, s.abandon(ctx, tx, locked, "")
		}
		orders, err := lockCheckout(ctx, tx, locked)
		for _, o := range orders {
			o.CheckoutID, o.CheckoutURL = started.ID, started.URL
			err = errors.Join(err, order.Save(ctx, tx, o))
		}
		return *locked, err
	})
	if callErr != nil {
		s.logger.WarnContext(ctx, "a checkout could not be started", "order_id", o.ID, "error", callErr.Error())
	}
	return stored, errors.Join(gateway.Fault(callErr), err)
}

func (s *Service) callCheckout(ctx context.Context, user account.User, o order.Order) (gateway.StartedCheckout, error) {
	c, err := s.db.ClubGet(ctx, o.ClubID)
	if err != nil {
		return gateway.StartedCheckout{}, fault.During("read the club", err)
	}
	provider, err := s.provider(ctx, o.ClubID, o.Method)
	if err != nil {
		return gateway.StartedCheckout{}, fault.During("connect to the provider", err)
	}
	item, err := s.itemToCharge(ctx, c, o)
	if err != nil {
		return gateway.StartedCheckout{}, err
	}
	page := s.notices.URL(order.Path(o))
	started, err := provider.StartCheckout(ctx, gateway.CheckoutRequest{
		OrderID: o.ID, UserID: user.ID, Email: account.ShownEmail(user.Email), Product: item, Amount: o.Amount, Currency: o.Currency,
		SuccessURL: page + "/return", CancelURL: page,
	})
	if err == nil && started.Product != item.Ref {
		err = s.storeRef(ctx, c.ID, o.Method, item.ID, started.Product, "")
	}
	return started, err
}

// abandon gives up the orders of a checkout that has failed or closed, and the places that were held for them.
func (s *Service) abandon(ctx context.Context, tx *db.Tx, o *order.Order, reason string) error {
	orders, err := lockCheckout(ctx, tx, o)
	if err != nil {
		return err
	}
	return s.abandonAll(ctx, tx, orders, reason)
}

func (s *Service) abandonAll(ctx context.Context, tx *db.Tx, orders []*order.Order, reason string) error {
	return s.notices.Together(ctx, tx, func(ctx context.Context) error {
		for _, o := range orders {
			if o.Status != order.Pending {
				continue
			}
			err := order.Void(ctx, tx, o)
			if err == nil && o.RegistrationID != nil {
				err = s.bookings.Revoke(ctx, tx, *o.RegistrationID, booking.PaymentFailed, reason)
			}
			if err != nil {
				return fault.During("cancel the order", err)
			}
		}
		return nil
	})
}

// Watch works an order.WatchJob: often while the buyer is probably at the checkout, and then hourly.
func (s *Service) Watch(ctx context.Context, job order.WatchJob) error {
	o, err := s.db.OrderGet(ctx, job.OrderID)
	if err != nil {
		return fault.During("read the order", err)
	}
	if o.LeadOrderID != nil { // The lead's job watches their checkout.
		return nil
	}
	settled, err := s.Reconcile(ctx, o)
	if errors.Is(err, gateway.ErrUnavailable) || errors.Is(err, gateway.ErrRefused) {
		s.logger.WarnContext(ctx, "the provider did not say how a checkout stands", "order_id", o.ID, "error", err.Error())
	} else if err != nil {
		return err
	}
	switch age := s.db.Now().Sub(o.CreatedAt); {
	case settled:
		return nil
	case age > longestWatch || o.CheckoutID == "" && age > time.Hour:
		return s.withOrder(ctx, o.ID, func(ctx context.Context, tx *db.Tx, o *order.Order) error {
			return s.abandon(ctx, tx, o, "")
		})
	case age < 2*time.Minute:
		return river.JobSnooze(order.FirstCheck)
	case age < 30*time.Minute:
		return river.JobSnooze(time.Minute)
	}
	return river.JobSnooze(time.Hour)
}

func (s *Service) withOrder(ctx context.Context, id uuid.UUID, work func(context.Context, *db.Tx, *order.Order) error) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		o, err := s.lockOrder(ctx, tx, id)
		if err != nil {
			return err
		}
		return work(ctx, tx, o)
	})
}

// Reconcile asks the provider how an order's checkout stands, and acts on the answer. It reports whether nothing more
// can come of the checkout. One whose order has been given up is closed, where the provider allows that.
func (s *Service) Reconcile(ctx context.Context, o order.Order) (settled bool, err error) {
	if !order.IsOnline(o.Method) {
		return true, nil
	}
	if o, err = wholeCheckout(ctx, s.db.Queries, o); err != nil {
		return false, err
	}
	if o.PaidAt != nil || o.CheckoutID == "" {
		return o.Status != order.Pending, nil
	}
	provider, err := s.provider(ctx, o.ClubID, o.Method)
	if err != nil {
		return false, fault.During("connect to the provider", err)
	}
	checkout, err := provider.Checkout(ctx, o.CheckoutID)
	if err != nil {
		return false, fault.During("ask the provider about the checkout", err)
	}
	event := gateway.Event{At: s.db.Now(), Kind: gateway.CheckoutEnded, Payment: checkout.Payment}
	event.Payment.OrderID = o.ID
	switch {
	case checkout.State == gateway.CheckoutPaid:
		event.Kind = gateway.Paid
	case checkout.State == gateway.CheckoutClosed:
	case o.Status == order.Cancelled:
		return provider.CloseCheckout(ctx, o.CheckoutID)
	default:
		return false, nil
	}
	err = s.handle(ctx, provider, providerEvent{Event: event, clubID: o.ClubID, method: o.Method, wasAsked: true})
	return err == nil, err
}

// Refresh is Reconcile for a buyer who has come back from the checkout. Their coming back proves nothing by itself.
func (s *Service) Refresh(ctx context.Context, user account.User, id uuid.UUID) error {
	o, err := s.ownOrder(ctx, user, id)
	if err != nil {
		return err
	}
	if _, err := s.Reconcile(ctx, o); !errors.Is(err, gateway.ErrUnavailable) && !errors.Is(err, gateway.ErrRefused) {
		return err
	}
	return nil // The job will ask again.
}

func (s *Service) ownOrder(ctx context.Context, user account.User, id uuid.UUID) (order.Order, error) {
	o, err := db.Found(s.db.OrderGet(ctx, id))
	if err == nil && !isBuyer(o, user) {
		return order.Order{}, fault.ErrNotFound
	}
	return o, err
}

func isBuyer(o order.Order, user account.User) bool { return o.UserID != nil && *o.UserID == user.ID }
