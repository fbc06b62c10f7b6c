package club

import (
	"context"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// A short name is in links on other people's sites, in calendar apps and at payment providers. So a club keeps every
// name that it has had, and answers to all of them.

const maxShortNames = 20

var errShortNameTaken = fault.New(fault.Conflict, "SHORT_NAME_TAKEN", i18n.T("club.short_name_taken")).At("short_name")

func claimShortName(ctx context.Context, tx *db.Tx, c Club) error {
	claimed, err := tx.ShortNameClaim(ctx, c.ShortName, c.ID)
	if err != nil {
		return fault.During("claim the short name", err)
	}
	if claimed == 0 {
		return errShortNameTaken
	}
	count, err := tx.ShortNameCount(ctx, c.ID)
	if count > maxShortNames {
		return fault.BadField("short_name", i18n.N("club.too_many_short_names", maxShortNames))
	}
	return fault.During("count the short names", err)
}

func (s *Service) enterByFormerName(ctx context.Context, shortName string, user account.User) (Actor, error) {
	clubID, err := db.Found(s.db.ShortNameGetClub(ctx, shortName))
	if err != nil {
		return Actor{}, err
	}
	return ActorIn(ctx, s.db.Queries, clubID, user)
}
