package billing

import (
	"context"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
)

// DropIn is what a usual class costs, in money and in credits. It is zero where no class takes both.
type DropIn sqlc.ProductGetDropInRow

func (s *Service) DropIn(ctx context.Context, c club.Club) (DropIn, error) {
	row, err := s.db.ProductGetDropIn(ctx, c.ID)
	if db.NoRows(err) {
		return DropIn{}, nil
	}
	return DropIn(row), fault.During("read the drop-in price", err)
}

// Saving is what a pack saves on paying for each of its classes, or 0.
func (d DropIn) Saving(pack Product) int64 {
	if d.Credits == 0 || d.Currency != pack.Currency {
		return 0
	}
	return max(0, int64(pack.Credits/d.Credits)*d.PriceInCents-pack.PriceInCents)
}
