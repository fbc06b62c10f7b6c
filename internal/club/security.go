package club

import (
	"context"
	"slices"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/audit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

var (
	ErrSecondFactorRequired = fault.New(fault.Forbidden, "SECOND_FACTOR_REQUIRED", i18n.T("security.required"))

	errOwnFirst = fault.New(fault.Conflict, "NO_SECOND_FACTOR", i18n.T("security.own_first"))
)

// Security is what a club asks of its staff and owners.
type Security struct {
	RequiresSecondFactor bool `json:"requires_second_factor"`
}

func SecurityOf(c Club) Security { return Security{c.RequiresSecondFactor} }

// SetSecurity tells the staff whose roles it withholds. An owner cannot require what they lack themselves.
func (s *Service) SetSecurity(ctx context.Context, actor Actor, in Security) (Club, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (Club, error) {
		actor, err := LockAs(ctx, tx, actor, Owner)
		switch {
		case err != nil || in == SecurityOf(actor.Club):
			return actor.Club, err
		case in.RequiresSecondFactor && !actor.User.HasSecondFactor:
			return Club{}, errOwnFirst
		}
		var fields audit.Fields
		fields.Switch("requires_second_factor", actor.Club.RequiresSecondFactor, in.RequiresSecondFactor)
		if err := actor.Record(ctx, tx, audit.Entry{Action: audit.SecuritySet, Fields: fields}); err != nil {
			return Club{}, err
		}
		c, err := tx.ClubSetRequiresSecondFactor(ctx, actor.Club.ID, in.RequiresSecondFactor)
		if err != nil || !c.RequiresSecondFactor {
			return c, fault.During("store the requirement", err)
		}
		lacking, err := staffWithoutSecondFactor(ctx, tx.Queries, c)
		if err != nil {
			return c, err
		}
		text := i18n.T("security.required_by", "club", c.Name)
		return c, s.notices.Send(ctx, tx, StaffNotices(lacking, notify.Notice{Subject: text, Body: text, Path: account.SecondFactorPath})...)
	})
}

// StaffWithoutSecondFactor are those whom the requirement would hold back, or does.
func (s *Service) StaffWithoutSecondFactor(ctx context.Context, actor Actor) ([]Person, error) {
	if err := actor.Require(Owner); err != nil {
		return nil, err
	}
	return staffWithoutSecondFactor(ctx, s.db.Queries, actor.Club)
}

func staffWithoutSecondFactor(ctx context.Context, q *sqlc.Queries, c Club) ([]Person, error) {
	team, err := Team(ctx, q, c.ID)
	isUnaffected := func(p Person) bool { return p.Role == Coach || p.User.HasSecondFactor || !account.HasSignIn(p.User) }
	return slices.DeleteFunc(team, isUnaffected), fault.During("list the staff", err)
}
