package booking

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// EventHistory covers every part of the event's series, newest first.
func (s *Service) EventHistory(ctx context.Context, actor club.Actor, event calendar.Event) ([]HistoryLine, error) {
	if !actor.Is(club.Staff) && !calendar.Coaches(actor, event.CoachID) {
		return nil, fault.ErrForbidden
	}
	return s.history(ctx, actor.Club.ID, event.RootID)
}

// Record is a registration with its history, newest first.
type Record struct {
	calendar.Detail
	Registration Registration
	Name         string
	History      []HistoryLine
	CourseDates  []CourseDate // the next ones, for a confirmed place in a course

	MayWithdraw bool      // the reader runs the event, and can cancel on the attendee's terms
	LateWarning i18n.Text // what that would cost or give back; it may be nil
}

// PreviewedID is the attendee if they are in the reader's family, and otherwise the reader.
func (r Record) PreviewedID() uuid.UUID {
	if isInFamily(r.Registration, r.Actor.User) {
		return *r.Registration.UserID
	}
	return r.Actor.User.ID
}

// Record is for the attendee, their guardians, and for whoever runs its event.
func (s *Service) Record(ctx context.Context, user account.User, id uuid.UUID) (Record, error) {
	r, err := db.Found(s.db.RegistrationGet(ctx, id))
	if err != nil {
		return Record{}, fault.During("read the history", err)
	}
	occurrenceID, err := occurrenceOf(ctx, s.db.Queries, r, s.db.Now())
	if err != nil {
		return Record{}, fault.During("read the history", err)
	}
	found := Record{Registration: r}
	found.Registration.Status = StatusAt(r, s.db.Now())
	if found.Detail, err = calendar.LoadUnmasked(ctx, s.db.Queries, user, occurrenceID); err != nil {
		return Record{}, fault.During("read the history", err)
	}
	if r.IsMakeUp {
		found.Detail = found.AsOneDate()
	}
	if !isInFamily(r, user) && !found.RunsIt() {
		return Record{}, fault.ErrNotFound
	}
	if r.Status == Confirmed && r.UserID != nil && found.RunsIt() {
		p, err := s.preview(ctx, found.Detail, Request{Party: OnBehalf(user, *r.UserID)})
		if err != nil {
			return Record{}, err
		}
		found.MayWithdraw, found.LateWarning = len(p.Dates) > 0 && p.Dates[0].StartsAt.After(s.db.Now()), p.LateWarning
	}
	if r.UserID != nil {
		owner, err := s.db.UserGet(ctx, *r.UserID)
		if err != nil {
			return Record{}, fault.During("read the history", err)
		}
		found.Name = owner.Name
	}
	if found.CourseDates, err = s.courseDates(ctx, r); err != nil {
		return Record{}, err
	}
	found.History, err = s.history(ctx, r.ClubID, r.ID)
	return found, err
}

// DateOf is the date that stands for a registration. The caller answers for who may see it.
func (s *Service) DateOf(ctx context.Context, registrationID uuid.UUID) (calendar.Occurrence, error) {
	r, err := s.db.RegistrationGet(ctx, registrationID)
	if err != nil {
		return calendar.Occurrence{}, fault.During("read the registration", err)
	}
	occurrenceID, err := occurrenceOf(ctx, s.db.Queries, r, s.db.Now())
	if err != nil {
		return calendar.Occurrence{}, err
	}
	date, err := calendar.LoadUnmasked(ctx, s.db.Queries, account.User{}, occurrenceID)
	return date.Occurrence, err
}

func (s *Service) history(ctx context.Context, clubID, subjectID uuid.UUID) ([]HistoryLine, error) {
	rows, err := s.db.HistoryList(ctx, clubID, subjectID)
	if err != nil {
		return nil, fault.During("read the history", err)
	}
	lines := make([]HistoryLine, len(rows))
	for i, row := range rows {
		lines[i] = HistoryLine{At: row.CreatedAt, Actor: row.ActorName, Action: Action(row.Action)}
		if err := json.Unmarshal(row.Detail, &lines[i].HistoryDetail); err != nil {
			return nil, fault.During("read the history", err)
		}
	}
	return lines, nil
}
