package booking

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

// Handover is what former coaches have left in a club, for staff to give to another coach or to cancel.
type Handover struct {
	Events   []HandoverEvent
	Sessions []sqlc.HandoverListSessionsRow
}

// HandoverEvent is a series, or one date that had a coach of its own.
type HandoverEvent = sqlc.HandoverListEventsRow

func (h Handover) Count() int { return len(h.Events) + len(h.Sessions) }

func (s *Service) Handover(ctx context.Context, actor club.Actor) (Handover, error) {
	if err := actor.Require(club.Staff); err != nil {
		return Handover{}, err
	}
	return loadHandover(ctx, s.db.Queries, actor.Club.ID, s.db.Now())
}

func loadHandover(ctx context.Context, q *sqlc.Queries, clubID uuid.UUID, now time.Time) (h Handover, err error) {
	if h.Events, err = q.HandoverListEvents(ctx, clubID, now); err != nil {
		return h, fault.During("list the events without a coach", err)
	}
	h.Sessions, err = q.HandoverListSessions(ctx, clubID)
	return h, fault.During("list the sessions without a coach", err)
}

// HandOver gives the dates to come of one of a Handover's events to another coach. As with any edit, the people who
// have booked are told.
func (s *Service) HandOver(ctx context.Context, actor club.Actor, eventID, coachID uuid.UUID) error {
	if err := actor.Require(club.Staff); err != nil {
		return err
	}
	newCoach := func(event *calendar.Event, _ *fault.Check) { event.CoachID = &coachID }
	_, err := s.EditEvent(ctx, actor, calendar.Target{EventID: eventID, IsSparse: true}, newCoach, SaveOptions{})
	return err
}

// TellOfFormerCoach works a club.CoachLeftJob. It says nothing if the person has left nothing behind.
func (s *Service) TellOfFormerCoach(ctx context.Context, left club.CoachLeftJob) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		h, err := loadHandover(ctx, tx.Queries, left.ClubID, tx.Now)
		if err != nil {
			return err
		}
		titles := h.titlesOf(left.UserID)
		if len(titles) == 0 {
			return nil
		}
		c, err := tx.ClubGet(ctx, left.ClubID)
		if err != nil {
			return fault.During("read the club", err)
		}
		team, err := club.Team(ctx, tx.Queries, left.ClubID)
		if err != nil {
			return fault.During("list the staff", err)
		}
		return s.notices.Send(ctx, tx, club.StaffNotices(team, notify.Notice{
			Path:    HandoverPath(c),
			Subject: i18n.T("handover.notice_subject", "title", listTitles(titles)),
			Body:    i18n.T("handover.notice_body", "title", listTitles(titles), "club", c.Name),
		})...)
	})
}

func HandoverPath(c club.Club) string { return club.Path(c) + "/handover" }

func (h Handover) titlesOf(coachID uuid.UUID) (titles []string) {
	add := func(title string, coach *uuid.UUID) {
		if coach != nil && *coach == coachID && !slices.Contains(titles, title) {
			titles = append(titles, title)
		}
	}
	for _, event := range h.Events {
		add(event.Title, event.CoachID)
	}
	for _, session := range h.Sessions {
		add(session.Name, session.CoachID)
	}
	return titles
}
