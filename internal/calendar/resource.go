package calendar

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

const maxPosition = 100_000

// A resource's setting is one of these, or empty if the club has not said.
const (
	Indoor  = "indoor"
	Outdoor = "outdoor"
)

// Resource is a court, lane or room.
type Resource struct {
	sqlc.Resource
	Type  ResourceType
	Hours Hours
}

// Colors are the resource's own, or else its type's.
func (r *Resource) Colors() Colors {
	return Colors{r.Color, r.BackgroundColor}.Over(Colors{r.Type.Color, r.Type.BackgroundColor})
}

type ResourceInput struct {
	ResourceTypeID uuid.UUID    `json:"resource_type_id"`
	Title          string       `json:"title"`
	Description    string       `json:"description"`
	Position       *int         `json:"position"` // nil puts it last
	IsActive       bool         `json:"is_active"`
	IsHireable     bool         `json:"is_hireable"`
	HireProductID  *uuid.UUID   `json:"hire_product_id"` // the price of an hour
	Setting        string       `json:"setting"`
	BusinessHours  []HoursInput `json:"business_hours"`
	Colors
}

func (r *Resource) Input() ResourceInput {
	return ResourceInput{
		ResourceTypeID: r.ResourceTypeID, Title: r.Title, Description: r.Description, Position: new(r.Position),
		IsActive: r.IsActive, IsHireable: r.IsHireable, HireProductID: r.HireProductID, Setting: r.Setting,
		BusinessHours: r.Hours.Input(), Colors: Colors{r.Color, r.BackgroundColor},
	}
}

func loadResources(ctx context.Context, q *sqlc.Queries, clubID uuid.UUID) ([]Resource, error) {
	rows, err := q.ResourceList(ctx, clubID)
	if err != nil {
		return nil, err
	}
	shifts, err := q.BusinessHoursList(ctx, clubID)
	hours := map[uuid.UUID]Hours{}
	for _, shift := range shifts {
		hours[shift.ResourceID] = append(hours[shift.ResourceID], shiftOf(shift))
	}
	resources := make([]Resource, len(rows))
	for i, row := range rows {
		resources[i] = Resource{row.Resource, row.ResourceType, hours[row.Resource.ID]}
	}
	return resources, err
}

// Resources leaves out inactive ones, except for staff.
func (s *Service) Resources(ctx context.Context, actor club.Actor) ([]Resource, error) {
	resources, err := loadResources(ctx, s.db.Queries, actor.Club.ID)
	if !actor.Is(club.Staff) {
		resources = Facilities{Resources: resources}.Active()
	}
	return resources, err
}

func (s *Service) Resource(ctx context.Context, actor club.Actor, id uuid.UUID) (Resource, error) {
	resources, err := s.Resources(ctx, actor)
	if err != nil {
		return Resource{}, err
	}
	if found := (Facilities{Resources: resources}).Resource(id); found != nil {
		return *found, nil
	}
	return Resource{}, fault.ErrNotFound
}

// SaveResource creates one when id is uuid.Nil.
func (s *Service) SaveResource(ctx context.Context, actor club.Actor, id uuid.UUID, in ResourceInput) (Resource, error) {
	if err := actor.Require(club.Staff); err != nil {
		return Resource{}, err
	}
	resource, err := in.resource(actor.Club.ID)
	if err != nil {
		return Resource{}, err
	}
	err = s.db.InTx(ctx, func(tx *db.Tx) (err error) {
		if err := checkHirePrice(ctx, tx.Queries, actor, resource.HireProductID); err != nil {
			return err
		}
		if in.Position == nil {
			if resource.Position, err = tx.ResourceNextPosition(ctx, actor.Club.ID); err != nil {
				return err
			}
		}
		resource.ID = id
		if id == uuid.Nil {
			resource.ID = db.NewID()
			err = tx.ResourceInsert(ctx, sqlc.ResourceInsertParams(resource.Resource))
		} else {
			err = updateResource(ctx, tx, actor, resource)
		}
		if err != nil {
			return err
		}
		if err := replaceHours(ctx, tx, resource); err != nil || id != uuid.Nil {
			return err
		}
		return recordNewResource(ctx, tx, actor.Club.ID, resource.ID)
	})
	if db.Violates(err, "resources_type_fkey") {
		err = fault.BadField("resource_type_id", i18n.T("resource.unknown_type"))
	}
	return resource, err
}

func updateResource(ctx context.Context, tx *db.Tx, actor club.Actor, resource Resource) error {
	if err := recordResourceBeforeChange(ctx, tx, actor.Club.ID, resource.ID); err != nil {
		return err
	}
	if err := recordHirePrice(ctx, tx, actor, resource); err != nil {
		return err
	}
	return db.Changed(tx.ResourceUpdate(ctx, sqlc.ResourceUpdateParams(resource.Resource)))
}

func (in ResourceInput) resource(clubID uuid.UUID) (Resource, error) {
	var check fault.Check
	colors := in.checked(&check)
	row := sqlc.Resource{
		ClubID: clubID, ResourceTypeID: in.ResourceTypeID, IsActive: in.IsActive, IsHireable: in.IsHireable,
		Title:       check.Line("title", in.Title, maxResourceTitleLength),
		Description: check.Paragraphs("description", in.Description, maxDescriptionLength),
		Color:       colors.Text, BackgroundColor: colors.Background,
	}
	if !same(in.HireProductID, &uuid.Nil) {
		row.HireProductID = in.HireProductID
	}
	if in.Setting != "" {
		row.Setting = fault.OneOf(&check, "setting", in.Setting, Indoor, Outdoor)
	}
	if in.ResourceTypeID == uuid.Nil {
		check.Fail("resource_type_id", i18n.T("resource.unknown_type"))
	}
	if in.Position != nil {
		row.Position = check.Between("position", *in.Position, 0, maxPosition)
	}
	hours := checkHours(&check, in.BusinessHours)
	return Resource{Resource: row, Hours: hours}, check.Err()
}
