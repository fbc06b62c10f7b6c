package club

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/audit"
	"dayloom/internal/fault"
)

// Record notes in the club's list of changes that the actor did this.
func (a Actor) Record(ctx context.Context, tx *db.Tx, entry audit.Entry) error {
	entry.ClubID, entry.ActorID = a.Club.ID, a.User.ID
	return audit.Record(ctx, tx, entry)
}

// RecordRole is Record for a change of somebody's role.
func (a Actor) RecordRole(ctx context.Context, tx *db.Tx, userID uuid.UUID, from, to Role) error {
	return a.Record(ctx, tx, audit.Entry{Action: audit.RoleChanged, PersonID: userID, Fields: audit.Role(from, to)})
}

// Change is an entry of the list, with today's names. The name of somebody whose account is deleted is empty.
type Change struct {
	ID         uuid.UUID    `json:"id"`
	CreatedAt  time.Time    `json:"created_at"`
	Action     audit.Action `json:"action"`
	ActorID    *uuid.UUID   `json:"actor_id"`
	ActorName  string       `json:"actor_name"`
	PersonID   *uuid.UUID   `json:"person_id"`
	PersonName string       `json:"person_name"`
	Subject    string       `json:"subject"`
	Fields     audit.Fields `json:"fields"`
	ByImport   bool         `json:"by_import"`
}

// Changes lists the newest first. It can be narrowed to a topic, and to the name of a person or a product.
func (s *Service) Changes(ctx context.Context, actor Actor, topic audit.Topic, search string, page db.Page) (db.Paged[Change], error) {
	if err := actor.Require(Owner); err != nil {
		return db.Paged[Change]{}, err
	}
	var check fault.Check
	if topic != "" {
		fault.OneOf(&check, "topic", topic, audit.Topics...)
	}
	if err := check.Err(); err != nil {
		return db.Paged[Change]{}, err
	}
	params := sqlc.AuditListParams{ClubID: actor.Club.ID, Search: search, PageLimit: page.Limit(), PageOffset: page.Offset()}
	for _, action := range topic.Actions() {
		params.Actions = append(params.Actions, string(action))
	}
	rows, err := s.db.AuditList(ctx, params)
	if err != nil {
		return db.Paged[Change]{}, fault.During("list the changes", err)
	}
	changes := make([]Change, len(rows))
	for i, row := range rows {
		entry := row.AuditEntry
		fields, err := audit.FieldsOf(entry)
		if err != nil {
			return db.Paged[Change]{}, err
		}
		changes[i] = Change{
			ID: entry.ID, CreatedAt: entry.CreatedAt, Action: audit.Action(entry.Action), ActorID: entry.ActorID, ActorName: row.ActorName,
			PersonID: entry.PersonID, PersonName: row.PersonName, Subject: entry.Subject, Fields: fields, ByImport: entry.ByImport,
		}
	}
	return db.PageOf(page, changes), nil
}

// TidyChanges deletes the entries that have been kept long enough.
func (s *Service) TidyChanges(ctx context.Context) error {
	return s.db.AuditDeleteOld(ctx, s.db.Now().AddDate(-audit.KeptYears, 0, 0))
}
