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

type ResourceType = sqlc.ResourceType

// Colors are a text and a background colour as #rrggbb. An empty one is inherited.
type Colors struct {
	Text       string `json:"color"`
	Background string `json:"background_color"`
}

func (c Colors) checked(check *fault.Check) Colors {
	return Colors{check.Color("color", c.Text), check.Color("background_color", c.Background)}
}

// Over fills in c's empty colours from inherited.
func (c Colors) Over(inherited Colors) Colors {
	if c.Text == "" {
		c.Text = inherited.Text
	}
	if c.Background == "" {
		c.Background = inherited.Background
	}
	return c
}

type ResourceTypeInput struct {
	Name string `json:"name"`
	Colors
}

func ResourceTypeInputOf(t ResourceType) ResourceTypeInput {
	return ResourceTypeInput{t.Name, Colors{t.Color, t.BackgroundColor}}
}

func (s *Service) ResourceTypes(ctx context.Context, actor club.Actor) ([]ResourceType, error) {
	return s.db.ResourceTypeList(ctx, actor.Club.ID)
}

func (s *Service) ResourceType(ctx context.Context, actor club.Actor, id uuid.UUID) (ResourceType, error) {
	types, err := s.ResourceTypes(ctx, actor)
	if err != nil {
		return ResourceType{}, err
	}
	for _, t := range types {
		if t.ID == id {
			return t, nil
		}
	}
	return ResourceType{}, fault.ErrNotFound
}

// SaveResourceType creates one when id is uuid.Nil.
func (s *Service) SaveResourceType(ctx context.Context, actor club.Actor, id uuid.UUID, in ResourceTypeInput) (ResourceType, error) {
	if err := actor.Require(club.Staff); err != nil {
		return ResourceType{}, err
	}
	var check fault.Check
	colors := in.checked(&check)
	t := ResourceType{
		ID: id, ClubID: actor.Club.ID, Name: check.Line("name", in.Name, maxTypeNameLength),
		Color: colors.Text, BackgroundColor: colors.Background,
	}
	err := check.Err()
	switch {
	case err != nil:
	case id == uuid.Nil:
		t.ID = db.NewID()
		err = s.db.ResourceTypeInsert(ctx, sqlc.ResourceTypeInsertParams(t))
	default:
		err = db.Changed(s.db.ResourceTypeUpdate(ctx, sqlc.ResourceTypeUpdateParams(t)))
	}
	if db.Violates(err, "resource_types_name_key") {
		err = fault.New(fault.Conflict, "NAME_TAKEN", i18n.T("resource.type_name_taken")).At("name")
	}
	return t, err
}

func (s *Service) DeleteResourceType(ctx context.Context, actor club.Actor, id uuid.UUID) error {
	if err := actor.Require(club.Staff); err != nil {
		return err
	}
	err := db.Changed(s.db.ResourceTypeDelete(ctx, actor.Club.ID, id))
	if db.Violates(err, "resources_type_fkey") {
		return fault.New(fault.Conflict, "IN_USE", i18n.T("resource.type_in_use"))
	}
	return err
}
