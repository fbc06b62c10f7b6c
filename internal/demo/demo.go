// Package demo loads three made-up clubs, dated around today. Everyone in them is fictional, and no mail reaches them.
package demo

import (
	"context"
	"encoding/base32"
	"errors"
	"fmt"
	"strings"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/announcement"
	"dayloom/internal/billing"
	"dayloom/internal/booking"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/coaching"
	"dayloom/internal/family"
	"dayloom/internal/fault"
	"dayloom/internal/paperwork"
	"dayloom/internal/plan"
	"dayloom/internal/quota"
	"dayloom/internal/routine"
	"dayloom/internal/secret"
	"dayloom/internal/span"
	"dayloom/internal/timetable"
	"dayloom/internal/training"
)

// Loader fills the demo clubs through the same operations that people use.
type Loader struct {
	DB         *db.DB
	Keys       *secret.Keys
	Timetables *timetable.Service
	Clubs      *club.Service
	Calendar   *calendar.Service
	Bookings   *booking.Service
	Plans      *plan.Service
	Training   *training.Service
	Billing    *billing.Service
	Routines   *routine.Service
	Family     *family.Service
	Paperwork  *paperwork.Service
	Quotas     *quota.Service
	Coaching   *coaching.Service

	Announcements *announcement.Service
}

// SignIn is a demo account to try.
type SignIn struct {
	Name, Email, Password string
	Role                  club.Role
	Club                  string
}

// script is one demo club.
type script struct {
	settings club.Settings
	language string
	cast     []role   // those who can sign in; the owner first
	extras   []string // members who fill the classes
	fill     func(*stage)
}

type role struct {
	mailbox, name string
	role          club.Role
}

var scripts = []script{tennis, studio, academy}

// Load adds each club that is not there yet, and returns the sign-ins of them all. The passwords are derived from the
// instance's secret, so every instance has its own and can show them again.
func (l *Loader) Load(ctx context.Context) ([]SignIn, error) {
	var signIns []SignIn
	for _, s := range scripts {
		if err := l.load(ctx, s); err != nil {
			return nil, fmt.Errorf("%s: %w", s.settings.ShortName, err)
		}
		for _, r := range s.cast {
			signIns = append(signIns, l.signIn(s, r))
		}
	}
	return signIns, nil
}

func (l *Loader) signIn(s script, r role) SignIn {
	email := r.mailbox + "@" + s.settings.ShortName + ".demo.invalid"
	password := strings.ToLower(base32.StdEncoding.EncodeToString(l.Keys.For("demo password " + email)))
	return SignIn{Name: r.name, Email: email, Password: password[:5] + "-" + password[5:10] + "-" + password[10:15], Role: r.role, Club: s.settings.Name}
}

func (l *Loader) load(ctx context.Context, s script) error {
	existing, err := l.Clubs.Enter(ctx, s.settings.ShortName, account.User{})
	switch {
	case err == nil && existing.Club.IsDemo:
		return nil
	case err == nil:
		return errors.New("a real club has this short name")
	case !errors.Is(err, fault.ErrNotFound):
		return err
	}
	applicants, err := l.applicants(ctx, s)
	if err != nil {
		return err
	}
	st, err := db.Get(ctx, l.DB, func(tx *db.Tx) (*stage, error) { return l.found(ctx, tx, s, applicants) })
	if err != nil {
		return err
	}
	s.fill(st)
	return st.err
}

func (l *Loader) applicants(ctx context.Context, s script) ([]account.Applicant, error) {
	var applicants []account.Applicant
	for _, r := range s.cast {
		signIn := l.signIn(s, r)
		applicant, err := account.Prepare(ctx, account.SignUp{
			Profile: account.Profile{Name: r.name, Language: s.language, Timezone: s.settings.Timezone}, Email: signIn.Email, Password: signIn.Password,
		})
		if err != nil {
			return nil, err
		}
		applicants = append(applicants, applicant)
	}
	for i, name := range s.extras {
		email := l.signIn(s, role{mailbox: fmt.Sprint("member", i+1)}).Email
		applicants = append(applicants, account.Applicant{User: account.User{Email: email, Name: name, Language: s.language}})
	}
	return applicants, nil
}

// found makes the club and its people.
func (l *Loader) found(ctx context.Context, tx *db.Tx, s script, applicants []account.Applicant) (*stage, error) {
	st := &stage{Loader: l, ctx: ctx, cast: map[string]club.Actor{}}
	for i, applicant := range applicants {
		applicant.VerifiedAt = &tx.Now
		user, err := account.Insert(ctx, tx, applicant)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			if st.owner, err = club.Insert(ctx, tx, user, s.settings); err != nil {
				return nil, err
			}
		}
		actor := club.Actor{Club: st.owner.Club, User: user, Role: club.Member}
		if i < len(s.cast) {
			actor.Role = s.cast[i].role
			st.cast[s.cast[i].mailbox] = actor
		} else {
			st.extras = append(st.extras, actor)
		}
		if _, err := club.AddMember(ctx, tx, actor.Club.ID, user.ID, actor.Role); err != nil {
			return nil, err
		}
	}
	st.today = span.DateOf(tx.Now.In(st.owner.Zone()))
	return st, tx.ClubMarkDemo(ctx, st.owner.Club.ID)
}
