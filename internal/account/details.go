package account

import (
	"context"
	"regexp"
	"strings"
	"time"

	"github.com/google/uuid"
	"golang.org/x/text/width"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/audit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const (
	MaxAge         = 120
	maxPhoneLength = 40
)

// Details are what every club that a person is in may know of them, beside their name.
type Details struct {
	BirthDate string `json:"birth_date"`
	Phone     string `json:"phone"`
}

func DetailsOf(user User) Details {
	return Details{BirthDate: DateText(user.BirthDate), Phone: user.Phone}
}

// DateText is empty for no date.
func DateText(date span.Date) string {
	if date.IsZero() {
		return ""
	}
	return date.String()
}

// CheckBirthDate reads an optional date that is not in the future anywhere.
func CheckBirthDate(check *fault.Check, path, text string, now time.Time) span.Date {
	if strings.TrimSpace(text) == "" {
		return 0
	}
	date := check.Date(path, text)
	if date > span.DateOf(now).AddDays(1) {
		check.Fail(path, i18n.T("account.born_in_future"))
	}
	return date
}

var phoneNumber = regexp.MustCompile(`^\+?[\d\s()./-]+$`)

// CheckPhone reads an optional number, and keeps it as it was written.
func CheckPhone(check *fault.Check, path, text string) string {
	phone := check.OptionalLine(path, width.Narrow.String(text), maxPhoneLength)
	if phone != "" && len(PhoneDigits(phone)) < 3 {
		check.Fail(path, i18n.T("account.bad_phone"))
	}
	return phone
}

// PhoneDigits is empty for text that is not a phone number.
func PhoneDigits(text string) string {
	text = strings.TrimSpace(width.Narrow.String(text))
	if !phoneNumber.MatchString(strings.TrimPrefix(text, "(")) {
		return ""
	}
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r < '0' || r > '9' }), "")
}

// AgeOn is in whole years. Somebody born on 29 February turns a year older on 1 March in other years.
func AgeOn(birthDate, day span.Date) int {
	age := day.Year() - birthDate.Year()
	if day < span.NewDate(day.Year(), birthDate.Month(), birthDate.Day()) {
		age--
	}
	return age
}

// SetDetails is for the person or a guardian. A dependant cannot change a birth date that is known, since their age
// decides what they may book, and when they may do without a guardian.
func SetDetails(ctx context.Context, tx *db.Tx, actor User, userID uuid.UUID, in Details) error {
	if !ActsFor(actor, userID) {
		return fault.ErrNotFound
	}
	user, err := tx.UserLock(ctx, userID)
	if err != nil {
		return fault.During("lock the person", err)
	}
	var check fault.Check
	details := sqlc.UserSetDetailsParams{
		ID: userID, BirthDate: CheckBirthDate(&check, "birth_date", in.BirthDate, tx.Now), Phone: CheckPhone(&check, "phone", in.Phone),
	}
	isOwnAsDependant := actor.ID == userID && len(user.GuardianIDs) > 0
	if isOwnAsDependant && !user.BirthDate.IsZero() && details.BirthDate != user.BirthDate {
		check.Fail("birth_date", i18n.T("family.guardian_sets_birth_date"))
	}
	if err := check.Err(); err != nil {
		return err
	}
	if err := tx.UserSetDetails(ctx, details); err != nil {
		return fault.During("store the details", err)
	}
	after := user
	after.BirthDate, after.Phone = details.BirthDate, details.Phone
	return audit.RecordOwnDetails(ctx, tx, actor.ID, user, after)
}

func (s *Service) SetDetails(ctx context.Context, actor User, userID uuid.UUID, in Details) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error { return SetDetails(ctx, tx, actor, userID, in) })
}
