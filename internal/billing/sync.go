package billing

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/gateway"
	"dayloom/internal/membership"
	"dayloom/internal/order"
)

// SyncJob copies a product or a tier to the club's provider. A sale does not wait for it.
type SyncJob struct {
	ClubID uuid.UUID `json:"club_id"`
	ItemID uuid.UUID `json:"item_id"`
}

func (SyncJob) Kind() string { return "sync_product" }
func (SyncJob) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: order.Queue, MaxAttempts: 10}
}

func syncLater(ctx context.Context, tx *db.Tx, c club.Club, itemID uuid.UUID) error {
	if !order.IsOnline(c.PaymentProvider) {
		return nil
	}
	return tx.Enqueue(ctx, SyncJob{c.ID, itemID})
}

func syncAll(ctx context.Context, tx *db.Tx, clubID uuid.UUID) error {
	products, err := tx.ProductList(ctx, clubID)
	if err != nil {
		return fault.During("list the products", err)
	}
	tiers, err := tx.TierList(ctx, clubID)
	if err != nil {
		return fault.During("list the membership types", err)
	}
	var jobs []river.JobArgs
	for _, product := range products {
		jobs = append(jobs, SyncJob{clubID, product.ID})
	}
	for _, tier := range tiers {
		jobs = append(jobs, SyncJob{clubID, tier.ID})
	}
	return tx.Enqueue(ctx, jobs...)
}

// Synced is the provider's name for an item, and why its last sync failed if it did.
type Synced = sqlc.ProviderProduct

// SyncState is by item, for the club's present provider.
func (s *Service) SyncState(ctx context.Context, c club.Club) (map[uuid.UUID]Synced, error) {
	return s.syncState(ctx, c.ID, c.PaymentProvider)
}

func (s *Service) syncState(ctx context.Context, clubID uuid.UUID, method order.Method) (map[uuid.UUID]Synced, error) {
	rows, err := s.db.ProviderProductList(ctx, clubID, method)
	state := make(map[uuid.UUID]Synced, len(rows))
	for _, row := range rows {
		state[row.ItemID] = row
	}
	return state, err
}

// item is a product or a tier as a provider sees it. The club's own id names the product for free bookings.
func (s *Service) item(ctx context.Context, c club.Club, method order.Method, id uuid.UUID) (gateway.Product, error) {
	state, err := s.syncState(ctx, c.ID, method)
	if err != nil {
		return gateway.Product{}, err
	}
	item := gateway.Product{ID: id, Ref: gateway.ProductRef{ProductID: state[id].ProviderProductID, PriceID: state[id].ProviderPriceID}}
	if id == c.ID {
		item.Name, item.Currency = c.Name, c.Currency
		return item, nil
	}
	product, err := s.db.ProductGet(ctx, c.ID, id)
	if !db.NoRows(err) {
		item.Name, item.Description, item.Price, item.Currency, item.Archived = product.Name, product.Description, product.PriceInCents, product.Currency, !product.IsActive
		return item, err
	}
	tier, err := s.db.TierGet(ctx, c.ID, id)
	item.Name, item.Description, item.Price, item.Currency, item.Archived = tier.Name, tier.Description, tier.PriceInCents, tier.Currency, !tier.IsActive
	item.Interval = gateway.Monthly
	if tier.BillingCycle == membership.Yearly {
		item.Interval = gateway.Yearly
	}
	return item, err
}

// itemToCharge is what an order's checkout sells. A bill and a part of the club's year are paid for once, so they go
// under the club's own product: the tier's would start a subscription.
func (s *Service) itemToCharge(ctx context.Context, c club.Club, o order.Order) (gateway.Product, error) {
	until, err := soldUntil(ctx, s.db.Queries, o)
	if err != nil {
		return gateway.Product{}, err
	}
	if until == nil && o.MembershipID == nil {
		return s.item(ctx, c, o.Method, *cmp.Or(o.ProductID, o.TierID, &c.ID))
	}
	item, err := s.item(ctx, c, o.Method, c.ID)
	if o.Method == order.Stripe { // Its checkouts name their own lines.
		item.Name = o.Title
	}
	return item, err
}

func (s *Service) storeRef(ctx context.Context, clubID uuid.UUID, method order.Method, itemID uuid.UUID, ref gateway.ProductRef, problem string) error {
	return s.db.ProviderProductUpsert(ctx, sqlc.ProviderProductUpsertParams{
		ClubID: clubID, Provider: method, ItemID: itemID, ProviderProductID: ref.ProductID, ProviderPriceID: ref.PriceID, Problem: problem,
	})
}

// Sync works a SyncJob. A refusal is kept for staff to read beside the product, as trying again would not help.
func (s *Service) Sync(ctx context.Context, job SyncJob) error {
	c, err := s.db.ClubGet(ctx, job.ClubID)
	if err != nil || !order.IsOnline(c.PaymentProvider) {
		return fault.During("read the club", err)
	}
	provider, err := s.provider(ctx, c.ID, c.PaymentProvider)
	if err != nil {
		return fault.During("connect to the provider", err)
	}
	item, err := s.item(ctx, c, c.PaymentProvider, job.ItemID)
	if err != nil {
		return err
	}
	ref, err := provider.SyncProduct(ctx, item)
	switch {
	case errors.Is(err, gateway.ErrRefused):
		return s.storeRef(ctx, c.ID, c.PaymentProvider, item.ID, item.Ref, reasonOf(err))
	case err != nil:
		return fault.During("copy the product to the provider", err)
	}
	return s.storeRef(ctx, c.ID, c.PaymentProvider, item.ID, ref, "")
}

// reasonOf is the provider's own reason for a failed call, which holds no secret.
func reasonOf(err error) string {
	if failure, ok := errors.AsType[*gateway.Error](err); ok {
		return strings.ReplaceAll(failure.Reason, "\x00", "")
	}
	return ""
}
