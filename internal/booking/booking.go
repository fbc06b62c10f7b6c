// Package booking gives people places in events, and keeps those places right when events change.
package booking

import (
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/secret"
)

type (
	Registration = sqlc.Registration
	Status       = sqlc.RegistrationStatus
)

const (
	Confirmed  = sqlc.RegistrationStatusCONFIRMED
	Held       = sqlc.RegistrationStatusHELD
	Waitlisted = sqlc.RegistrationStatusWAITLISTED
	Offered    = sqlc.RegistrationStatusOFFERED
	Cancelled  = sqlc.RegistrationStatusCANCELLED
)

// Reason is why a registration was cancelled.
type Reason string

const (
	ByMember        Reason = "by_member"
	ByStaff         Reason = "by_staff"
	DateCancelled   Reason = "date_cancelled"
	Lapsed          Reason = "lapsed"
	LeftClub        Reason = "left_club"
	PaymentFailed   Reason = "payment_failed"
	PaymentRefunded Reason = "refunded"
	MembershipEnded Reason = "membership_ended"
	CreditsRefunded Reason = "credits_refunded"
	Merged          Reason = "merged"
	Rescheduled     Reason = "moved"
	HireEnded       Reason = "hire_ended" // of a partner, whose hirer has gone
)

var (
	ErrFull              = fault.New(fault.Conflict, "FULL", i18n.T("booking.full"))
	ErrAlreadyRegistered = fault.New(fault.Conflict, "ALREADY_REGISTERED", i18n.T("booking.already"))
	ErrPast              = fault.New(fault.Conflict, "PAST", i18n.T("booking.past"))
	ErrCancelled         = fault.New(fault.Conflict, "CANCELLED", i18n.T("booking.date_cancelled"))
	ErrNotBookable       = fault.New(fault.Conflict, "NOT_BOOKABLE", i18n.T("booking.not_bookable"))
	ErrClosed            = fault.New(fault.Conflict, "REGISTRATION_CLOSED", i18n.T("booking.closed"))
	ErrNoOffer           = fault.New(fault.Conflict, "NO_OFFER", i18n.T("booking.no_offer"))
	ErrNotOnSale         = fault.New(fault.Conflict, "NOT_ON_SALE", i18n.T("product.not_on_sale"))
	ErrNoCoach           = fault.New(fault.Conflict, "NO_COACH", i18n.T("booking.no_coach"))
	ErrMembersOnly       = fault.New(fault.Forbidden, "MEMBERS_ONLY", i18n.T("membership.needed"))

	// The next three are for comparing with. The rules' own refusals say what is missing.
	ErrAgeLimit       = fault.New(fault.Forbidden, "AGE_LIMIT", i18n.T("booking.other_ages"))
	ErrDetailsNeeded  = fault.New(fault.Conflict, "DETAILS_NEEDED", i18n.T("paperwork.answers_needed"))
	ErrDocumentNeeded = fault.New(fault.Conflict, "DOCUMENT_NEEDED", i18n.T("paperwork.answers_needed"))

	ErrConfirmAddress = fault.New(fault.Conflict, "CONFIRM_ADDRESS", i18n.T("booking.confirm_address"))
)

type Service struct {
	db       *db.DB
	keys     *secret.Keys
	calendar *calendar.Service
	notices  *notify.Service
}

func New(database *db.DB, keys *secret.Keys, calendars *calendar.Service, notices *notify.Service) *Service {
	return &Service{db: database, keys: keys, calendar: calendars, notices: notices}
}

// TakesPlace reports whether a registration in this status counts against capacity.
func TakesPlace(status Status) bool {
	return status == Confirmed || status == Held || status == Offered
}

// StatusAt is a registration's status by the clock, whether or not its lapse has been recorded yet.
func StatusAt(r Registration, now time.Time) Status {
	if r.ExpiresAt != nil && !r.ExpiresAt.After(now) {
		return Cancelled
	}
	return r.Status
}

func belongsTo(r Registration, userID uuid.UUID) bool { return r.UserID != nil && *r.UserID == userID }

// isInFamily reports whether the registration is the user's own, or a dependant's.
func isInFamily(r Registration, user account.User) bool {
	return r.UserID != nil && account.ActsFor(user, *r.UserID)
}

// NeedsPaperwork reports whether a refusal can be mended by what the club asks on the way to booking.
func NeedsPaperwork(refusal error) bool {
	return errors.Is(refusal, ErrDetailsNeeded) || errors.Is(refusal, ErrDocumentNeeded)
}

// occurrenceOf is the registration's date, or for a league the date that best stands for it.
func occurrenceOf(ctx context.Context, q *sqlc.Queries, r Registration, now time.Time) (uuid.UUID, error) {
	if r.OccurrenceID != nil {
		return *r.OccurrenceID, nil
	}
	nearest, err := q.OccurrenceNearestOfSeries(ctx, r.RootID, now)
	return nearest.ID, fault.During("find the league's nearest date", err)
}

func minutes(n int) time.Duration { return time.Duration(n) * time.Minute }
