package membership

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/pricing"
)

// InForce lists, for each of these people, the memberships that they can use at a time.
func InForce(ctx context.Context, q *sqlc.Queries, clubID uuid.UUID, at time.Time, userIDs ...uuid.UUID) (map[uuid.UUID][]pricing.Held, error) {
	rows, err := q.MembershipListInForce(ctx, sqlc.MembershipListInForceParams{UserIds: userIDs, ClubID: clubID, At: at})
	held := make(map[uuid.UUID][]pricing.Held, len(rows))
	for _, row := range rows {
		terms := []pricing.Includes{row.Includes, row.SoldIncludes}
		held[row.UserID] = append(held[row.UserID], pricing.Held{ID: row.ID, TierID: row.TierID, Name: row.Name, Terms: terms})
	}
	return held, fault.During("list the memberships in force", err)
}

// UsesFor lists what counts against the limits that these memberships have for an item. It reads nothing if they have none.
func UsesFor(ctx context.Context, q *sqlc.Queries, memberships []pricing.Held, item pricing.Item, now time.Time) ([]pricing.Use, error) {
	if item.Product == nil {
		return nil, nil
	}
	var ids []uuid.UUID
	for _, m := range memberships {
		if _, isLimited := m.Names(item.Product.ID); isLimited {
			ids = append(ids, m.ID)
		}
	}
	if len(ids) == 0 {
		return nil, nil
	}
	around := item.Calendar.Around(item.Start)
	rows, err := q.MembershipListUses(ctx, sqlc.MembershipListUsesParams{IDs: ids, Since: around.Start, Until: around.End, Now: now})
	uses := make([]pricing.Use, len(rows))
	for i, row := range rows {
		uses[i] = pricing.Use(row)
	}
	return uses, fault.During("list what the memberships have included", err)
}

// setIncludes checks them against the club's prices for things that are booked.
func setIncludes(ctx context.Context, tx *db.Tx, check *fault.Check, tier *Tier, includes pricing.Includes) error {
	if tier.Includes = nil; len(includes) == 0 {
		return nil
	}
	products, err := tx.ProductList(ctx, tier.ClubID)
	if err != nil {
		return fault.During("list the products", err)
	}
	var ids []uuid.UUID
	for _, product := range products {
		if CanInclude(product) {
			ids = append(ids, product.ID)
		}
	}
	tier.Includes = includes.Checked(check, ids)
	return fault.During("note that the club has includes", tx.ClubSetHasIncludes(ctx, tier.ClubID))
}

// CanInclude reports whether a product is the price of something that is booked.
func CanInclude(product sqlc.Product) bool {
	return product.Category == sqlc.ProductCategoryCALENDAREVENT || product.Category == sqlc.ProductCategoryCOACHINGSLOT
}
