package plan

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// AppointmentsPath is the page that lists a person's appointments.
const AppointmentsPath = "/appointments"

const (
	maxAppointments    = 1000 // that are still to come
	maxAppointmentDays = 366
)

var errTooManyAppointments = fault.New(fault.Conflict, "TOO_MANY_APPOINTMENTS", i18n.N("appointment.too_many", maxAppointments))

// Appointment is something that a person has on once, outside any club. Their plan keeps clear of it, as of a booking.
type Appointment sqlc.Appointment

func (a Appointment) Span() span.Span { return span.Span{Start: a.StartsAt, End: a.EndsAt} }
func (a Appointment) Path() string    { return AppointmentsPath + "/" + a.ID.String() }

// AppointmentInput has its times as RFC 3339 instants.
type AppointmentInput struct {
	Title string `json:"title"`
	Start string `json:"start"`
	End   string `json:"end"`
}

func (a Appointment) Input() AppointmentInput {
	return AppointmentInput{a.Title, a.StartsAt.Format(time.RFC3339), a.EndsAt.Format(time.RFC3339)}
}

func (in AppointmentInput) check() (Appointment, error) {
	var check fault.Check
	a := Appointment{
		Title:    check.Line("title", in.Title, maxTitleLength),
		StartsAt: check.Instant("start", in.Start).UTC().Truncate(time.Second),
		EndsAt:   check.Instant("end", in.End).UTC().Truncate(time.Second),
	}
	switch {
	case check.Failed("start") || check.Failed("end"):
	case a.Span().IsEmpty():
		check.Fail("end", i18n.T("availability.time_order"))
	case a.EndsAt.After(a.StartsAt.AddDate(0, 0, maxAppointmentDays)):
		check.Fail("end", i18n.N("appointment.too_long", maxAppointmentDays))
	}
	return a, check.Err()
}

// SaveAppointment changes one, or with the nil id adds one. The person's plan moves out of its way at once.
func (s *Service) SaveAppointment(ctx context.Context, userID, id uuid.UUID, in AppointmentInput) (Appointment, error) {
	a, err := in.check()
	if err != nil {
		return a, err
	}
	err = s.changeAppointments(ctx, userID, func(tx *db.Tx) error {
		old, err := sqlc.Appointment{ID: db.NewID()}, error(nil)
		if id != uuid.Nil {
			if old, err = db.Found(tx.AppointmentGet(ctx, userID, id)); err != nil {
				return err
			}
		}
		a.ID, a.UserID, a.Version = old.ID, userID, old.Version+1
		if err := tx.AppointmentUpsert(ctx, sqlc.AppointmentUpsertParams(a)); err != nil {
			return err
		}
		count, err := tx.AppointmentCountAhead(ctx, userID, tx.Now)
		if err == nil && count > maxAppointments {
			return errTooManyAppointments
		}
		return err
	})
	return a, err
}

func (s *Service) DeleteAppointment(ctx context.Context, userID, id uuid.UUID) error {
	return s.changeAppointments(ctx, userID, func(tx *db.Tx) error { return db.Changed(tx.AppointmentDelete(ctx, userID, id)) })
}

func (s *Service) changeAppointments(ctx context.Context, userID uuid.UUID, change func(*db.Tx) error) error {
	return s.db.AsUser(ctx, userID, func(tx *db.Tx) error {
		if err := tx.PlanLockOwner(ctx, userID); err != nil {
			return err
		}
		if err := change(tx); err != nil {
			return err
		}
		return s.replan(ctx, tx, userID)
	})
}

func (s *Service) Appointment(ctx context.Context, userID, id uuid.UUID) (Appointment, error) {
	row, err := db.GetAs(ctx, s.db, userID, func(tx *db.Tx) (sqlc.Appointment, error) { return db.Found(tx.AppointmentGet(ctx, userID, id)) })
	return Appointment(row), err
}

func (s *Service) AppointmentsAhead(ctx context.Context, userID uuid.UUID) ([]Appointment, error) {
	return s.Appointments(ctx, userID, s.db.Now())
}

// Appointments lists, by start, those that end after a time.
func (s *Service) Appointments(ctx context.Context, userID uuid.UUID, after time.Time) ([]Appointment, error) {
	window := span.Span{Start: after, End: span.NewDate(9999, time.January, 1).UTC()}
	return db.GetAs(ctx, s.db, userID, func(tx *db.Tx) ([]Appointment, error) { return listAppointments(ctx, tx, userID, window) })
}

func listAppointments(ctx context.Context, tx *db.Tx, userID uuid.UUID, window span.Span) ([]Appointment, error) {
	rows, err := tx.AppointmentList(ctx, sqlc.AppointmentListParams{UserID: userID, RangeStart: window.Start, RangeEnd: window.End})
	found := make([]Appointment, len(rows))
	for i, row := range rows {
		found[i] = Appointment(row)
	}
	return found, err
}

func appointments(ctx context.Context, tx *db.Tx, userID uuid.UUID, window span.Span) ([]Commitment, error) {
	listed, err := listAppointments(ctx, tx, userID, window)
	found := make([]Commitment, len(listed))
	for i, a := range listed {
		found[i] = Commitment{Span: a.Span(), Source: FromAppointment, Title: a.Title, Path: a.Path(), IsAway: true}
	}
	return found, err
}
