// Package announcement sends a club's message to all its people, or to some of them.
package announcement

import (
	"context"
	"time"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/ratelimit"
)

const (
	maxSubjectLength = 200
	maxBodyLength    = 10_000
)

var sending = ratelimit.Rule{Name: "announcement", Attempts: 30, Window: time.Hour}

type Announcement = sqlc.Announcement

// Sent is an announcement with its author's name, which is empty once their account has gone.
type Sent = sqlc.AnnouncementListRow

type Service struct {
	db      *db.DB
	notices *notify.Service
	limiter *ratelimit.Limiter
}

func New(database *db.DB, notices *notify.Service, limiter *ratelimit.Limiter) *Service {
	return &Service{db: database, notices: notices, limiter: limiter}
}

type Input struct {
	Subject string `json:"subject"`
	Body    string `json:"body"`
	Audience
}

// Draft is a checked announcement with those whom it would reach.
type Draft struct {
	Announcement
	Readership notify.Readership
	Broadcast  notify.Broadcast // as its readers get it
}

// Preview checks an announcement and counts its recipients, and sends nothing.
func (s *Service) Preview(ctx context.Context, actor club.Actor, in Input) (Draft, error) {
	if err := actor.Require(club.Staff); err != nil {
		return Draft{}, err
	}
	var check fault.Check
	draft := Draft{Announcement: Announcement{
		ClubID: actor.Club.ID, CreatedBy: &actor.User.ID, CreatedAt: s.db.Now(),
		Subject: check.Line("subject", in.Subject, maxSubjectLength), Body: check.Paragraphs("body", in.Body, maxBodyLength),
	}}
	if fault.IsBlank(draft.Body) && !check.Failed("body") {
		check.Fail("body", i18n.T("invalid.required"))
	}
	people, err := in.people(ctx, s.db.Queries, &check, &draft.Announcement)
	if err != nil {
		return Draft{}, err
	}
	draft.Recipients = len(people)
	// The club's name signs it, because an inbox holds the notices of all its reader's clubs.
	draft.Broadcast = notify.Broadcast{Subject: draft.Subject, Body: draft.Body + "\n\n" + actor.Club.Name, Path: club.Path(actor.Club)}
	draft.Readership, err = s.notices.Readership(ctx, s.db.Queries, people)
	return draft, err
}

// Send puts the announcement in every inbox in one transaction, so it reaches everybody once or nobody. It takes no lock
// that a booking needs.
func (s *Service) Send(ctx context.Context, actor club.Actor, in Input) (Announcement, error) {
	draft, err := s.Preview(ctx, actor, in)
	if err != nil {
		return Announcement{}, err
	}
	if err := s.limiter.Take(ctx, sending.For(actor.Club.ID.String())); err != nil {
		return Announcement{}, err
	}
	draft.ID = db.NewID()
	return draft.Announcement, s.db.InTx(ctx, func(tx *db.Tx) error {
		if err := tx.AnnouncementInsert(ctx, sqlc.AnnouncementInsertParams(draft.Announcement)); err != nil {
			return fault.During("store the announcement", err)
		}
		return s.notices.Broadcast(ctx, tx, draft.Broadcast, draft.Readership)
	})
}

// List has the newest first.
func (s *Service) List(ctx context.Context, actor club.Actor, page db.Page) (db.Paged[Sent], error) {
	if err := actor.Require(club.Staff); err != nil {
		return db.Paged[Sent]{}, err
	}
	rows, err := s.db.AnnouncementList(ctx, sqlc.AnnouncementListParams{ClubID: actor.Club.ID, PageLimit: page.Limit(), PageOffset: page.Offset()})
	return db.PageOf(page, rows), fault.During("list the announcements", err)
}
