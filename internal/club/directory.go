package club

import (
	"context"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
)

// Listing is what an admin needs to know of a club: its size, and whom to write to.
type Listing = sqlc.ClubListWithOwnersRow

// Directory lists every club by name.
func (s *Service) Directory(ctx context.Context, admin account.User, page db.Page) (db.Paged[Listing], error) {
	if err := account.RequireAdmin(admin); err != nil {
		return db.Paged[Listing]{}, err
	}
	rows, err := s.db.ClubListWithOwners(ctx, page.Offset(), page.Limit())
	return db.PageOf(page, rows), err
}
