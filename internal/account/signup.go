package account

import (
	"context"
	"net/netip"
	"time"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/ratelimit"
)

// Generous, because a whole class may sign up over the club's one connection.
var signUpLimit = ratelimit.Rule{Name: "sign-up", Attempts: 30, Window: time.Hour}

var (
	ErrEmailTaken   = fault.New(fault.Conflict, "EMAIL_TAKEN", i18n.T("account.email_taken")).At("email")
	ErrSignUpClosed = fault.New(fault.Forbidden, "SIGNUP_DISABLED", i18n.T("account.invited_only"))
)

// SignUp is a request for an account.
type SignUp struct {
	Profile
	Email    string `json:"email"`
	Password string `json:"password"`
}

// Applicant is a checked SignUp. Its password is already hashed, so that no transaction waits for that.
type Applicant struct {
	User
	passwordHash string
}

// Check adds what is wrong with the request to check.
func (in SignUp) Check(check *fault.Check) User {
	profile := in.checked(check)
	checkPassword(check, in.Password)
	return User{Email: CheckEmail(check, "email", in.Email), Name: profile.Name, Language: profile.Language, Timezone: profile.Timezone}
}

func Prepare(ctx context.Context, in SignUp) (Applicant, error) {
	var check fault.Check
	user := in.Check(&check)
	if err := check.Err(); err != nil {
		return Applicant{}, err
	}
	hash, err := hashPassword(ctx, in.Password)
	return Applicant{user, hash}, err
}

// Insert stores an account. One that did not come from Prepare has no password, and cannot sign in until it sets one.
func Insert(ctx context.Context, tx *db.Tx, applicant Applicant) (User, error) {
	user := applicant.User
	user.ID, user.CreatedAt = db.NewID(), tx.Now
	err := tx.UserInsert(ctx, sqlc.UserInsertParams{
		ID: user.ID, Email: user.Email, Name: user.Name, Language: user.Language, Timezone: user.Timezone,
		IsAdmin: user.IsAdmin, VerifiedAt: user.VerifiedAt, CreatedAt: user.CreatedAt,
		BirthDate: user.BirthDate, StandInFor: user.StandInFor,
	})
	if db.Violates(err, "users_email_key") {
		return User{}, ErrEmailTaken
	}
	if err != nil || applicant.passwordHash == "" {
		return user, err
	}
	return user, tx.PasswordSet(ctx, user.ID, applicant.passwordHash)
}

// SignUp makes an account that works at once, and mails a link to verify its address. invitedEmail is the address of the
// invitation whose link the person holds, or empty.
func (s *Service) SignUp(ctx context.Context, in SignUp, invitedEmail string, client netip.Addr) (User, error) {
	switch {
	case !s.InvitedOnly:
	case invitedEmail == "":
		return User{}, ErrSignUpClosed
	case invitedEmail != NormalizeEmail(in.Email):
		return User{}, fault.BadField("email", i18n.T("account.use_invited_address", "email", invitedEmail))
	}
	if err := s.limiter.Take(ctx, signUpLimit.For(ratelimit.Client(client))); err != nil {
		return User{}, err
	}
	applicant, err := Prepare(ctx, in)
	if err != nil {
		return User{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (User, error) {
		user, err := Insert(ctx, tx, applicant)
		if err != nil {
			return User{}, err
		}
		return user, s.mailLink(ctx, tx, user, verifyLink)
	})
}

// Add makes a verified account on the operator's word.
func (s *Service) Add(ctx context.Context, in SignUp, isAdmin bool) (User, error) {
	applicant, err := Prepare(ctx, in)
	if err != nil {
		return User{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (User, error) {
		applicant.IsAdmin = isAdmin
		user, err := Insert(ctx, tx, applicant)
		if err != nil {
			return User{}, err
		}
		return s.markVerified(ctx, tx, user.ID, user.ID)
	})
}
