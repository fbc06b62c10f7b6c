package booking

import (
	"context"
	"maps"
	"slices"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/order"
	"dayloom/internal/paperwork"
)

// RosterNote is what the desk wants to know about somebody who is going.
type RosterNote struct {
	Sale         order.Order
	Due          []order.Order
	Credits      int // what they have left
	IsFirstVisit bool
	Answers      []RosterAnswer // only those that the club has marked for the roster
	Unaccepted   []string       // the titles of the documents that they have yet to accept
}

type RosterAnswer struct {
	Question paperwork.Question
	Value    string
}

// RosterNotes are by registration. They take the same few queries for any number of people.
func (s *Service) RosterNotes(ctx context.Context, roster Roster) (map[uuid.UUID]*RosterNote, error) {
	notes := map[uuid.UUID]*RosterNote{}
	byUser := map[uuid.UUID][]*RosterNote{}
	for _, person := range roster.Going {
		r := person.Registration
		notes[r.ID] = &RosterNote{}
		if r.UserID != nil {
			byUser[*r.UserID] = append(byUser[*r.UserID], notes[r.ID])
		}
	}
	orders, err := s.db.OrderListOfRegistrations(ctx, slices.Collect(maps.Keys(notes)))
	if err != nil {
		return nil, fault.During("list the roster's orders", err)
	}
	for _, o := range orders {
		note := notes[*o.RegistrationID]
		if o.Kind == order.Sale {
			note.Sale = o
		}
		if o.Status == order.Due {
			note.Due = append(note.Due, o)
		}
	}
	userIDs := slices.Collect(maps.Keys(byUser))
	facts, err := s.db.RegistrationRosterFacts(ctx, sqlc.RegistrationRosterFactsParams{
		ClubID: roster.ClubID, UserIds: userIDs, StartsAt: roster.StartsAt, Now: s.db.Now(),
	})
	if err != nil {
		return nil, fault.During("read the roster's people", err)
	}
	var files map[uuid.UUID]paperwork.File
	if roster.Actor.Club.HasPaperwork {
		files, err = paperwork.Files(ctx, s.db.Queries, roster.ClubID, userIDs)
	}
	for _, person := range facts {
		for _, note := range byUser[person.UserID] {
			note.Credits, note.IsFirstVisit = person.Credits, person.IsFirstVisit
			note.addPaperwork(files[person.UserID])
		}
	}
	return notes, err
}

func (note *RosterNote) addPaperwork(file paperwork.File) {
	for _, question := range file.Questions {
		if value := file.Answers[question.ID]; question.OnRoster && value != "" {
			note.Answers = append(note.Answers, RosterAnswer{question, value})
		}
	}
	for _, document := range file.Unaccepted() {
		note.Unaccepted = append(note.Unaccepted, document.Document.Title)
	}
}
