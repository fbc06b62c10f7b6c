// Package club keeps clubs, their people and their roles.
package club

import (
	"cmp"
	"context"
	"regexp"
	"strings"
	"time"

	"golang.org/x/text/currency"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/audit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
	"dayloom/internal/secret"
	"dayloom/internal/span"
)

// HorizonMonths is how far ahead the dates of a series are laid out without anyone asking.
const HorizonMonths = 24

const maxNameLength = 200

type Club = sqlc.Club

type Service struct {
	OnProof account.OnProof // called when an invitation is accepted by its link

	db      *db.DB
	keys    *secret.Keys
	notices *notify.Service
}

func New(database *db.DB, keys *secret.Keys, notices *notify.Service) *Service {
	return &Service{db: database, keys: keys, notices: notices}
}

// Path is the club's public page, and the start of all its other pages.
func Path(c Club) string { return "/c/" + c.ShortName }

func Zone(c Club) *time.Location { return span.Zone(c.Timezone) }

// Settings is what an owner decides.
type Settings struct {
	ShortName    string       `json:"short_name"`
	Name         string       `json:"name"`
	Timezone     string       `json:"timezone"`
	Currency     string       `json:"currency"`
	FirstWeekday time.Weekday `json:"first_weekday"`
	IsOpen       bool         `json:"is_open"`
	Uses
	Face
}

func DefaultSettings() Settings {
	return Settings{Currency: "usd", FirstWeekday: time.Monday, IsOpen: true, Uses: Uses{Kind: General}}
}

func SettingsOf(c Club) Settings {
	return Settings{
		ShortName: c.ShortName, Name: c.Name, Timezone: c.Timezone, Currency: c.Currency,
		FirstWeekday: c.FirstWeekday, IsOpen: c.IsOpen, Uses: UsesOf(c), Face: FaceOf(c),
	}
}

var shortNamePattern = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,49}$`)

func (in Settings) checked() (Settings, error) {
	var check fault.Check
	in.ShortName = strings.ToLower(strings.TrimSpace(in.ShortName))
	if !shortNamePattern.MatchString(in.ShortName) {
		check.Fail("short_name", i18n.T("club.bad_short_name"))
	}
	in.Name = check.Line("name", in.Name, maxNameLength)
	in.Timezone = check.Zone("timezone", in.Timezone).String()
	unit, err := currency.ParseISO(strings.TrimSpace(in.Currency))
	if err != nil || unit == currency.XXX {
		check.Fail("currency", i18n.T("club.bad_currency"))
	}
	in.Currency = strings.ToLower(unit.String())
	check.Between("first_weekday", int(in.FirstWeekday), 0, 6)
	in.Uses = in.Uses.checked(&check)
	in.Face = in.Face.checked(&check)
	return in, check.Err()
}

func explainDuplicate(err error) error {
	switch {
	case db.Violates(err, "clubs_short_name_key"):
		return errShortNameTaken
	case db.Violates(err, "clubs_name_key"):
		return fault.New(fault.Conflict, "NAME_TAKEN", i18n.T("club.name_taken")).At("name")
	}
	return err
}

// Create makes a club that the admin owns.
func (s *Service) Create(ctx context.Context, admin account.User, in Settings) (Actor, error) {
	if err := account.RequireAdmin(admin); err != nil {
		return Actor{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (Actor, error) { return Insert(ctx, tx, admin, in) })
}

// Insert is Create inside a larger transaction, whose caller answers for who may do it.
func Insert(ctx context.Context, tx *db.Tx, owner account.User, in Settings) (Actor, error) {
	in, err := in.checked()
	if err != nil {
		return Actor{}, err
	}
	c, err := tx.ClubInsert(ctx, sqlc.ClubInsertParams{
		ID: db.NewID(), ShortName: in.ShortName, Name: in.Name, Timezone: in.Timezone, Currency: in.Currency,
		FirstWeekday: in.FirstWeekday, IsOpen: in.IsOpen, Horizon: tx.Now.AddDate(0, HorizonMonths, 0), CreatedAt: tx.Now,
		Kind: string(in.Kind), Features: in.storedFeatures(), BrandColor: in.BrandColor, About: in.About, Address: in.Address, Phone: in.Phone,
	})
	if err != nil {
		return Actor{}, explainDuplicate(err)
	}
	if err := claimShortName(ctx, tx, c); err != nil {
		return Actor{}, err
	}
	_, err = AddMember(ctx, tx, c.ID, owner.ID, Owner)
	return Actor{Club: c, User: owner, Role: Owner}, err
}

// Update stores the settings. It is for calendar.Service.UpdateClub, which also keeps whole days whole in a new zone.
func Update(ctx context.Context, tx *db.Tx, actor Actor, in Settings) (Club, error) {
	if err := actor.Require(Owner); err != nil {
		return Club{}, err
	}
	in.ShortName = cmp.Or(in.ShortName, actor.Club.ShortName)
	in, err := in.checked()
	if err != nil {
		return Club{}, err
	}
	c, err := tx.ClubUpdate(ctx, sqlc.ClubUpdateParams{
		ID: actor.Club.ID, Name: in.Name, Timezone: in.Timezone, Currency: in.Currency,
		FirstWeekday: in.FirstWeekday, IsOpen: in.IsOpen, ShortName: in.ShortName,
		Kind: string(in.Kind), Features: in.storedFeatures(), BrandColor: in.BrandColor, About: in.About, Address: in.Address, Phone: in.Phone,
	})
	if err != nil {
		return c, explainDuplicate(err)
	}
	var fields audit.Fields
	fields.Compare("currency", strings.ToUpper(actor.Club.Currency), strings.ToUpper(c.Currency))
	if err := actor.Record(ctx, tx, audit.Entry{Action: audit.PaymentChanged, Fields: fields}); err != nil {
		return c, err
	}
	if c.ShortName == actor.Club.ShortName {
		return c, nil
	}
	return c, claimShortName(ctx, tx, c)
}

// Of returns the person's role in each of their clubs.
func (s *Service) Of(ctx context.Context, user account.User) ([]Actor, error) {
	rows, err := s.db.ClubListOfUser(ctx, user.ID)
	actors := make([]Actor, len(rows))
	for i, row := range rows {
		actors[i] = NewActor(row.Club, user, row.Role)
	}
	return actors, err
}

// Open lists clubs that anyone may join.
func (s *Service) Open(ctx context.Context) ([]Club, error) { return s.db.ClubListOpen(ctx) }

// Only is the site's club, or nil unless there is exactly one.
func (s *Service) Only(ctx context.Context) (*Club, error) {
	c, err := s.db.ClubGetOnly(ctx)
	if db.NoRows(err) {
		return nil, nil
	}
	return &c, fault.During("look for the site's only club", err)
}
