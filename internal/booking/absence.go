package booking

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/span"
)

// Absence is one date that a course's member has said they will miss.
type Absence = sqlc.Absence

// AbsenceTerms say what reporting an absence now would give.
type AbsenceTerms struct {
	MakeUpUntil time.Time // zero if it gives no make-up
	NoMakeUp    i18n.Text // why not; nil if it gives one, or if the club never does
}

var (
	errNotInCourse = fault.New(fault.Conflict, "NOT_A_COURSE", i18n.T("absence.not_in_course"))
	errMakeUpUsed  = fault.New(fault.Conflict, "MAKE_UP_USED", i18n.T("absence.make_up_used"))

	excusedNotice = noticeKind{notify.TopicCancelled, "notice.excused_subject", "notice.excused_body"}
	makeUpNotice  = noticeKind{notify.TopicCancelled, "notice.excused_subject", "notice.make_up_body"}
)

func absenceTerms(ctx context.Context, q *sqlc.Queries, c club.Club, r Registration, date calendar.Occurrence, now time.Time) (AbsenceTerms, error) {
	if c.MakeUpLimit == 0 {
		return AbsenceTerms{}, nil
	}
	given, err := q.AbsenceCountMakeUps(ctx, *r.UserID, r.RootID)
	notice := minutes(c.MakeUpNoticeMin)
	switch {
	case err != nil:
		return AbsenceTerms{}, fault.During("count the make-ups", err)
	case given >= c.MakeUpLimit:
		return AbsenceTerms{NoMakeUp: i18n.N("absence.limit_reached", c.MakeUpLimit)}, nil
	case date.StartsAt.Sub(now) < notice:
		return AbsenceTerms{NoMakeUp: func(l *i18n.Locale) string { return l.T("absence.too_late", "notice", l.Duration(notice)) }}, nil
	}
	zone := club.Zone(c)
	return AbsenceTerms{MakeUpUntil: span.DateOf(date.StartsAt.In(zone)).AddDays(c.MakeUpDays).In(zone).End}, nil
}

// onCourseDate runs work on a date to come of a course, for its member, their guardian or whoever runs the date.
func (s *Service) onCourseDate(
	ctx context.Context, user account.User, registrationID, occurrenceID uuid.UUID, work func(*inventory, Registration, calendar.Occurrence) error,
) error {
	return s.changeRegistration(ctx, user, registrationID, func(inv *inventory, r *Registration) error {
		at := slices.IndexFunc(inv.Dates, func(date calendar.Occurrence) bool { return date.ID == occurrenceID })
		coachesIt := at >= 0 && calendar.Coaches(inv.Actor, inv.Dates[at].CoachID)
		switch {
		case !isInFamily(*r, user) && !inv.Actor.Is(club.Staff) && !coachesIt:
			return fault.ErrNotFound
		case r.OccurrenceID != nil || r.Status != Confirmed || r.UserID == nil || at < 0:
			return errNotInCourse
		}
		return work(inv, *r, inv.Dates[at])
	})
}

// ReportAbsence frees a course member's place on one date, and gives a make-up if the club's rules do. Reporting it
// again changes nothing.
func (s *Service) ReportAbsence(ctx context.Context, user account.User, registrationID, occurrenceID uuid.UUID) (absence Absence, err error) {
	err = s.onCourseDate(ctx, user, registrationID, occurrenceID, func(inv *inventory, r Registration, date calendar.Occurrence) error {
		earlier, err := findAbsence(ctx, inv.tx.Queries, r.ID, date.ID)
		if err != nil {
			return err
		}
		if earlier != nil {
			absence = *earlier
			return nil
		}
		absence, err = inv.excuse(ctx, r, date)
		return err
	})
	return absence, err
}

func findAbsence(ctx context.Context, q *sqlc.Queries, registrationID, occurrenceID uuid.UUID) (*Absence, error) {
	absences, err := q.AbsenceList(ctx, registrationID)
	if at := slices.IndexFunc(absences, func(a Absence) bool { return a.OccurrenceID == occurrenceID }); at >= 0 {
		return &absences[at], nil
	}
	return nil, fault.During("list the absences", err)
}

func (inv *inventory) excuse(ctx context.Context, r Registration, date calendar.Occurrence) (Absence, error) {
	tx, c := inv.tx, inv.Actor.Club
	absence := Absence{ClubID: c.ID, RegistrationID: r.ID, OccurrenceID: date.ID, CreatedAt: tx.Now}
	terms, err := absenceTerms(ctx, tx.Queries, c, r, date, tx.Now)
	if err != nil {
		return absence, err
	}
	kind, told := excusedNotice, r
	if !terms.MakeUpUntil.IsZero() {
		absence.MakeUpID = new(db.NewID())
		makeUp := credit.Issue{ID: *absence.MakeUpID, ClubID: c.ID, UserID: *r.UserID, Source: credit.FromMakeUp, Amount: 1, ExpiresAt: terms.MakeUpUntil}
		if _, err := credit.Add(ctx, tx, credit.Cause{ActorID: &inv.Actor.User.ID, Reason: inv.Title}, makeUp); err != nil {
			return absence, fault.During("give the make-up", err)
		}
		kind, told.ExpiresAt = makeUpNotice, new(terms.MakeUpUntil.Add(-time.Minute))
	}
	if err := tx.AbsenceInsert(ctx, sqlc.AbsenceInsertParams(absence)); err != nil {
		return absence, fault.During("store the absence", err)
	}
	if err := tx.AttendanceDelete(ctx, date.ID, r.ID); err != nil {
		return absence, fault.During("clear an early mark", err)
	}
	inv.notices = append(inv.notices, kind.about(told, c, inv.Title, date, whenOf(c, date)))
	return absence, inv.countAbsence(ctx, r, date, -1, Excused)
}

func (inv *inventory) countAbsence(ctx context.Context, r Registration, date calendar.Occurrence, places int, action Action) error {
	if err := inv.addTaken(ctx, places, []uuid.UUID{date.ID}); err != nil {
		return fault.During("count the place", err)
	}
	if err := calendar.BusyTimeChanged(ctx, inv.tx, *r.UserID); err != nil {
		return fault.During("tell the attendee's plan", err)
	}
	return recordOn(ctx, inv.tx, inv.Actor, r, action, HistoryDetail{Date: date.StartsAt})
}

// TakeBackAbsence gives the place on that date back, if it is still free and the make-up has not been used.
func (s *Service) TakeBackAbsence(ctx context.Context, user account.User, registrationID, occurrenceID uuid.UUID) error {
	return s.onCourseDate(ctx, user, registrationID, occurrenceID, func(inv *inventory, r Registration, date calendar.Occurrence) error {
		absence, err := findAbsence(ctx, inv.tx.Queries, r.ID, date.ID)
		if err != nil || absence == nil {
			return err
		}
		if placesLeft([]calendar.Occurrence{date}) <= 0 {
			return ErrFull
		}
		if absence.MakeUpID != nil {
			isUsed, err := inv.tx.AbsenceMakeUpIsUsed(ctx, *r.UserID, *absence.MakeUpID)
			if err != nil || isUsed {
				return cmp.Or[error](fault.During("read the make-up", err), errMakeUpUsed)
			}
		}
		if _, err := endAbsences(ctx, inv.tx, r, []uuid.UUID{date.ID}); err != nil {
			return err
		}
		return inv.countAbsence(ctx, r, date, 1, Unexcused)
	})
}

// endAbsences forgets a registration's absences from these dates, and returns which dates had one. Their make-ups go,
// with any booking to come that rests on one, because the date is now attended, or has been paid back.
func endAbsences(ctx context.Context, tx *db.Tx, r Registration, dateIDs []uuid.UUID) ([]uuid.UUID, error) {
	if len(dateIDs) == 0 {
		return nil, nil
	}
	ended, err := tx.AbsenceDelete(ctx, r.ID, dateIDs)
	if err != nil {
		return nil, fault.During("end the absences", err)
	}
	var missed []uuid.UUID
	for _, absence := range ended {
		missed = append(missed, absence.OccurrenceID)
		if absence.MakeUpID == nil || r.UserID == nil {
			continue
		}
		if err := credit.WithdrawMakeUp(ctx, tx, r.ClubID, *r.UserID, *absence.MakeUpID); err != nil {
			return nil, fault.During("withdraw a make-up", err)
		}
	}
	return missed, nil
}

// CourseDate is a date to come of a course, for one of its members.
type CourseDate struct {
	calendar.Occurrence
	IsExcused bool
}

const courseDatesShown = 20

func (s *Service) courseDates(ctx context.Context, r Registration) ([]CourseDate, error) {
	if r.OccurrenceID != nil || r.Status != Confirmed {
		return nil, nil
	}
	toCome, err := s.db.OccurrenceListToCome(ctx, r.RootID, s.db.Now())
	if err != nil {
		return nil, fault.During("list the course's dates", err)
	}
	absences, err := s.db.AbsenceList(ctx, r.ID)
	dates := make([]CourseDate, min(len(toCome), courseDatesShown))
	for i := range dates {
		isThatDate := func(a Absence) bool { return a.OccurrenceID == toCome[i].ID }
		dates[i] = CourseDate{toCome[i], slices.ContainsFunc(absences, isThatDate)}
	}
	return dates, fault.During("list the absences", err)
}
