package calendar

import (
	"cmp"
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/audit"
	"dayloom/internal/club"
	"dayloom/internal/fault"
)

// recordEventPrice notes in the club's list of changes that an edit gave the event another price, in money or credits.
func (ed *Editor) recordEventPrice(ctx context.Context, rev revision) error {
	fields, err := priceFields(ctx, ed.tx.Queries, ed.actor.Club, rev.before.ProductID, rev.after.ProductID)
	if err != nil {
		return err
	}
	fields.Count("credits", rev.before.CreditCost, rev.after.CreditCost)
	fields.Note("credit_pack", !same(rev.before.CreditPackID, rev.after.CreditPackID))
	return ed.actor.Record(ctx, ed.tx, audit.Entry{Action: audit.PriceChanged, Subject: rev.after.Title, Fields: fields})
}

// recordHirePrice is recordEventPrice for a resource. It must run before the change is stored.
func recordHirePrice(ctx context.Context, tx *db.Tx, actor club.Actor, after Resource) error {
	before, err := db.Found(tx.ResourceLock(ctx, actor.Club.ID, after.ID))
	if err != nil {
		return fault.During("read the resource as it was", err)
	}
	fields, err := priceFields(ctx, tx.Queries, actor.Club, before.HireProductID, after.HireProductID)
	if err != nil {
		return err
	}
	return actor.Record(ctx, tx, audit.Entry{Action: audit.PriceChanged, Subject: after.Title, Fields: fields})
}

// priceFields names the products as well as their amounts, since two of one amount may differ in their rates.
func priceFields(ctx context.Context, q *sqlc.Queries, c club.Club, beforeID, afterID *uuid.UUID) (audit.Fields, error) {
	if same(beforeID, afterID) {
		return nil, nil
	}
	find := func(id *uuid.UUID) (sqlc.Product, error) {
		if id == nil {
			return sqlc.Product{}, nil
		}
		return findProduct(ctx, q, c.ID, *id)
	}
	before, beforeErr := find(beforeID)
	after, afterErr := find(afterID)
	if err := cmp.Or(beforeErr, afterErr); err != nil {
		return nil, fault.During("read the prices", err)
	}
	amount := func(p sqlc.Product) string { return audit.Money(cmp.Or(p.Currency, c.Currency), p.PriceInCents) }
	var fields audit.Fields
	fields.Compare("price", amount(before), amount(after))
	fields.Compare("product", before.Name, after.Name)
	fields.Note("product", len(fields) == 0)
	return fields, nil
}
