package booking

import (
	"cmp"

	"github.com/google/uuid"

	"dayloom/internal/account"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// These rules are about who the attendee is. A place that was given once is not taken away by them, and a visitor who is
// signed out is nobody yet.

func (a *attempt) asksAboutPerson() bool { return a.Party.AttendeeID != uuid.Nil && !a.wasGranted }

// hasConfirmedAddress keeps a walk-in who has signed up from starting a second history.
func hasConfirmedAddress(a *attempt) error { return refuseIf(a.mustConfirm, ErrConfirmAddress) }

// fitsAge judges on the event's date in the club's zone, and a course on its first date.
func fitsAge(a *attempt) error {
	if !a.asksAboutPerson() || !a.HasAgeRange() || a.paperwork.BirthDate.IsZero() {
		return nil
	}
	day := span.DateOf(a.start.In(a.Zone()))
	age := account.AgeOn(a.paperwork.BirthDate, day)
	if age >= *cmp.Or(a.Source.MinAge, &age) && age <= *cmp.Or(a.Source.MaxAge, &age) {
		return nil
	}
	return fault.New(ErrAgeLimit.Kind, ErrAgeLimit.Code, func(l *i18n.Locale) string {
		return l.T("booking.wrong_age", "ages", a.Ages(l), "age", l.Number(max(age, 0)), "date", l.DayMonthYear(day))
	})
}

func hasGivenDetails(a *attempt) error {
	if a.asksAboutPerson() && a.HasAgeRange() && a.paperwork.BirthDate.IsZero() {
		return fault.New(ErrDetailsNeeded.Kind, ErrDetailsNeeded.Code, i18n.T("paperwork.birth_date_needed"))
	}
	return refuseIf(a.asksAboutPerson() && a.paperwork.LacksAnswers, ErrDetailsNeeded)
}

func hasAccepted(a *attempt) error {
	if !a.asksAboutPerson() || len(a.paperwork.Unaccepted) == 0 {
		return nil
	}
	return fault.New(ErrDocumentNeeded.Kind, ErrDocumentNeeded.Code, func(l *i18n.Locale) string {
		return l.T("document.must_accept", "title", l.List(a.paperwork.Unaccepted))
	})
}
