package export

import (
	"context"
	"encoding/json"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/booking"
	"dayloom/internal/club"
	"dayloom/internal/span"
)

// everything is a page that no person's rows fill.
var everything = db.Page{Size: 1 << 30}

// FamilyData is a person's PersonalData, with that of each of their dependants.
type FamilyData struct {
	PersonalData
	Dependants []PersonalData `json:"dependants"`
}

// PersonalData is all that Dayloom keeps about a person, except secrets.
type PersonalData struct {
	ExportedAt    time.Time         `json:"exported_at"`
	Account       ownAccount        `json:"account"`
	Details       ownDetails        `json:"details"`
	Clubs         []ownClub         `json:"clubs"`
	Registrations []ownRegistration `json:"registrations"`
	Coaching      []ownDate         `json:"coaching"`
	Orders        []ownOrder        `json:"orders"`
	Memberships   []ownMembership   `json:"memberships"`
	Credits       []ownCredits      `json:"credit_ledger"`
	Plans         []ownPlan         `json:"plans"`
	Appointments  []ownDate         `json:"appointments"`
	Training      ownTraining       `json:"training"`
	SetWork       ownCoaching       `json:"set_work"`
	Routines      []ownRoutine      `json:"routines"`
	Courses       []string          `json:"courses"`
	Timetables    []ownTimetable    `json:"timetables"`
	Notices       []ownNotice       `json:"notices"`
	Announcements []ownNotice       `json:"announcements_written"`
	APIKeys       []ownKey          `json:"api_keys"`
	Changes       []ownAuditEntry   `json:"changes"`
}

type ownAccount struct {
	ID    uuid.UUID `json:"id"`
	Email string    `json:"email"`
	account.Profile
	MutedTopics []string   `json:"muted_topics"`
	VerifiedAt  *time.Time `json:"verified_at"`
	CreatedAt   time.Time  `json:"created_at"`

	HasSecondFactor bool   `json:"has_second_factor"`
	PendingEmail    string `json:"pending_email,omitempty"`
}

type ownClub struct {
	ShortName string    `json:"short_name"`
	Name      string    `json:"name"`
	Role      club.Role `json:"role"`
	JoinedAt  time.Time `json:"joined_at"`
}

type ownDate struct {
	Club  string    `json:"club,omitempty"`
	Title string    `json:"title"`
	Start time.Time `json:"start"`
	End   time.Time `json:"end"`
}

type ownRegistration struct {
	ID uuid.UUID `json:"id"`
	ownDate
	IsLeague    bool            `json:"is_league"`
	Status      booking.Status  `json:"status"`
	CreatedAt   time.Time       `json:"created_at"`
	CancelledAt *time.Time      `json:"cancelled_at"`
	Attendance  []ownAttendance `json:"attendance"`
}

type ownAttendance struct {
	Start    time.Time `json:"start"`
	Attended bool      `json:"attended"`
}

type ownTimetable struct {
	Name  string    `json:"name"`
	Host  string    `json:"host"`
	Dates []ownDate `json:"dates"`
}

type ownNotice struct {
	Subject   string     `json:"subject"`
	Body      string     `json:"body"`
	CreatedAt time.Time  `json:"created_at"`
	ReadAt    *time.Time `json:"read_at"`
}

type ownKey struct {
	Name       string     `json:"name"`
	CreatedAt  time.Time  `json:"created_at"`
	LastUsedAt *time.Time `json:"last_used_at"`
}

// each converts every item. The result is never nil, so that it is [] in JSON.
func each[S, T any](items []S, convert func(S) T) []T {
	converted := make([]T, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// Personal is a person's FamilyData as a JSON file.
func (s *Service) Personal(ctx context.Context, user account.User) (File, error) {
	dependants, err := account.ListInOrder(ctx, s.db.Queries, user.DependantIDs)
	if err != nil {
		return File{}, err
	}
	people := make([]PersonalData, 1+len(dependants))
	for i, person := range append([]account.User{user}, dependants...) {
		if people[i], err = s.personalData(ctx, person); err != nil {
			return File{}, err
		}
	}
	content, err := json.MarshalIndent(FamilyData{people[0], people[1:]}, "", "  ")
	return File{"dayloom-" + span.DateOf(people[0].ExportedAt).String() + ".json", "application/json", content}, err
}

func (s *Service) personalData(ctx context.Context, user account.User) (data PersonalData, err error) {
	data = PersonalData{ExportedAt: s.db.Now(), Account: ownAccount{
		ID: user.ID, Email: account.ShownEmail(user.Email), Profile: account.ProfileOf(user), MutedTopics: append([]string{}, user.MutedTopics...),
		VerifiedAt: user.VerifiedAt, CreatedAt: user.CreatedAt, HasSecondFactor: user.HasSecondFactor,
	}}
	parts := []func(context.Context, *PersonalData) error{
		s.addClubs, s.addRegistrations, s.addMoney, s.addPlans, s.addTraining, s.addRoutines, s.addTimetables, s.addNoticesAndKeys,
		s.addCoaching, s.addChanges,
	}
	for _, add := range parts {
		if err := add(ctx, &data); err != nil {
			return data, err
		}
	}
	data.Details, err = s.detailsOf(ctx, user)
	return data, err
}
