package calendar

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const maxCreditCost = 1000

// checkPricing is the part of checking an event that needs the club's products. A product that the event already had
// may stay whatever has become of it.
func (ed *Editor) checkPricing(ctx context.Context, check *fault.Check, e *Event, before Event) error {
	if same(e.CreditCost, new(0)) {
		e.CreditCost = nil
	}
	if e.CreditCost != nil {
		check.Between("credit_cost", *e.CreditCost, 0, maxCreditCost)
	}
	if e.EventType == Block && e.ProductID != nil {
		check.Fail("product_id", i18n.T("event.block_is_free"))
	}
	if e.ProductID != nil && !same(e.ProductID, before.ProductID) {
		product, err := findProduct(ctx, ed.tx.Queries, ed.actor.Club.ID, *e.ProductID)
		if err != nil {
			return err
		}
		if !ed.Facilities.MayPriceWith(ed.actor, product) {
			check.Fail("product_id", i18n.T("product.unknown_price"))
		}
	}
	if e.CreditPackID != nil && !same(e.CreditPackID, before.CreditPackID) {
		pack, err := findProduct(ctx, ed.tx.Queries, ed.actor.Club.ID, *e.CreditPackID)
		if err != nil {
			return err
		}
		if pack.Category != sqlc.ProductCategoryCREDITPACK {
			check.Fail("credit_pack_id", i18n.T("product.unknown_pack"))
		}
	}
	return nil
}

// findProduct gives the zero product for an id that is not the club's.
func findProduct(ctx context.Context, q *sqlc.Queries, clubID, id uuid.UUID) (sqlc.Product, error) {
	product, err := q.ProductGet(ctx, clubID, id)
	if db.NoRows(err) {
		return sqlc.Product{}, nil
	}
	return product, err
}

// MayPriceWith reports whether the actor may give an event, or an hour of hire, this product's price. A coach may
// use the club's lesson prices and their own, but not another coach's.
func (f Facilities) MayPriceWith(actor club.Actor, product sqlc.Product) bool {
	isSlotPrice := product.Category == sqlc.ProductCategoryCOACHINGSLOT
	if actor.Is(club.Staff) {
		return product.IsActive && (isSlotPrice || product.Category == sqlc.ProductCategoryCALENDAREVENT)
	}
	isStaffAndMaker := func(p club.Person) bool { return p.Role != club.Coach && same(product.CreatedBy, &p.User.ID) }
	return product.IsActive && isSlotPrice && (Coaches(actor, product.CreatedBy) || slices.ContainsFunc(f.Coaches, isStaffAndMaker))
}

func checkHirePrice(ctx context.Context, q *sqlc.Queries, actor club.Actor, productID *uuid.UUID) error {
	if productID == nil {
		return nil
	}
	product, err := findProduct(ctx, q, actor.Club.ID, *productID)
	if err == nil && product.Category != sqlc.ProductCategoryCALENDAREVENT {
		return fault.BadField("hire_product_id", i18n.T("product.unknown_price"))
	}
	return err
}
