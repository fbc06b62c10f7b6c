// Package calendar keeps a club's resources and events, and derives each event's occurrences.
//
// Changes take their locks in one order: the club, the series' root event, then its occurrences by id.
package calendar

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/notify"
)

const (
	maxTypeNameLength      = 100
	maxResourceTitleLength = 200
	maxTitleLength         = 500
	maxDescriptionLength   = 10_000
)

type Service struct {
	db      *db.DB
	notices *notify.Service
}

func New(database *db.DB, notices *notify.Service) *Service {
	return &Service{db: database, notices: notices}
}

// Facilities is what a club's events can take up: its resources in display order, and its coaches.
type Facilities struct {
	Resources []Resource
	Coaches   []club.Person
}

func (s *Service) Facilities(ctx context.Context, clubID uuid.UUID) (Facilities, error) {
	return LoadFacilities(ctx, s.db.Queries, clubID)
}

func LoadFacilities(ctx context.Context, q *sqlc.Queries, clubID uuid.UUID) (Facilities, error) {
	resources, err := loadResources(ctx, q, clubID)
	if err != nil {
		return Facilities{}, err
	}
	coaches, err := club.Team(ctx, q, clubID)
	return Facilities{resources, coaches}, err
}

// Resource returns nil for an id that is not the club's.
func (f Facilities) Resource(id uuid.UUID) *Resource {
	for i := range f.Resources {
		if f.Resources[i].ID == id {
			return &f.Resources[i]
		}
	}
	return nil
}

func (f Facilities) Active() []Resource {
	return slices.DeleteFunc(slices.Clone(f.Resources), func(r Resource) bool { return !r.IsActive })
}

// Titles names these resources in display order.
func (f Facilities) Titles(ids []uuid.UUID) []string {
	var titles []string
	for i := range f.Resources {
		if slices.Contains(ids, f.Resources[i].ID) {
			titles = append(titles, f.Resources[i].Title)
		}
	}
	return titles
}

// CoachName is empty for nil, and for someone who no longer coaches here.
func (f Facilities) CoachName(id *uuid.UUID) string {
	for i := range f.Coaches {
		if id != nil && f.Coaches[i].User.ID == *id {
			return f.Coaches[i].User.Name
		}
	}
	return ""
}
