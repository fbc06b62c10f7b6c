// Package audit records who changed a club's roles, prices, payment settings and people, and who exported people. Each
// entry is written in the transaction of its change. None holds a secret, a person's name or the value of a detail.
package audit

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/fault"
)

// KeptYears is how long an entry is kept.
const KeptYears = 3

type Action string

const (
	RoleChanged    Action = "role_changed"
	PersonRemoved  Action = "person_removed"
	SecuritySet    Action = "security_changed"
	ProductAdded   Action = "product_added"
	ProductChanged Action = "product_changed"
	TierAdded      Action = "tier_added"
	TierChanged    Action = "tier_changed"
	FeesChanged    Action = "fees_changed"
	PriceChanged   Action = "price_changed" // of an event, or of hiring a resource
	QuotaAdded     Action = "quota_added"
	QuotaChanged   Action = "quota_changed"
	QuotaRemoved   Action = "quota_removed"
	PaymentChanged Action = "payment_changed"
	PersonAdded    Action = "person_added"
	DetailsChanged Action = "details_changed"
	PeopleMerged   Action = "people_merged"
	PeopleImported Action = "people_imported"
	Exported       Action = "exported"
)

// Topic is a group of actions by which the list can be narrowed.
type Topic string

var Topics = []Topic{"roles", "prices", "payments", "people", "exports"}

var actionsOfTopic = map[Topic][]Action{
	"roles":    {RoleChanged, PersonRemoved, SecuritySet},
	"prices":   {ProductAdded, ProductChanged, TierAdded, TierChanged, FeesChanged, PriceChanged, QuotaAdded, QuotaChanged, QuotaRemoved},
	"payments": {PaymentChanged},
	"people":   {PersonAdded, DetailsChanged, PeopleMerged, PeopleImported},
	"exports":  {Exported},
}

// Actions are those of the topic, or all for the empty one.
func (t Topic) Actions() (actions []Action) {
	for _, topic := range Topics {
		if t == "" || t == topic {
			actions = append(actions, actionsOfTopic[topic]...)
		}
	}
	return actions
}

// Entry is one thing that somebody did.
type Entry struct {
	ClubID   uuid.UUID
	ActorID  uuid.UUID
	Action   Action
	PersonID uuid.UUID // whom it was done to, if anybody
	Subject  string    // the name of a product, membership type, event or resource, or the table that was exported
	Fields   Fields
	ByImport bool
}

// changesNothing is true of a form that was saved as it was.
func (e Entry) changesNothing() bool {
	edits := []Action{RoleChanged, SecuritySet, ProductChanged, TierChanged, FeesChanged, PriceChanged, QuotaChanged, PaymentChanged, DetailsChanged}
	return len(e.Fields) == 0 && slices.Contains(edits, e.Action)
}

// Record stores the entry with the transaction's next statement. It leaves out an edit that changed nothing.
func Record(ctx context.Context, tx *db.Tx, e Entry) error {
	if e.changesNothing() {
		return nil
	}
	fields, err := json.Marshal(append(Fields{}, e.Fields...))
	if err != nil {
		return fault.During("encode the change", err)
	}
	return fault.During("record the change", tx.Piped.AuditInsert(ctx, sqlc.AuditInsertParams{
		ID: db.NewID(), ClubID: e.ClubID, CreatedAt: tx.Now, ActorID: orNull(e.ActorID), Action: string(e.Action),
		PersonID: orNull(e.PersonID), Subject: e.Subject, Fields: fields, ByImport: e.ByImport,
	}))
}

func orNull(id uuid.UUID) *uuid.UUID {
	if id == uuid.Nil {
		return nil
	}
	return &id
}

// RecordOwnDetails is for the details that belong to a person rather than to a club. Every club that they are in sees
// those, and so gets an entry.
func RecordOwnDetails(ctx context.Context, tx *db.Tx, actorID uuid.UUID, before, after sqlc.User) error {
	var fields Fields
	fields.Note("name", before.Name != after.Name)
	fields.Note("email", before.Email != after.Email)
	fields.Note("birth_date", before.BirthDate != after.BirthDate)
	fields.Note("phone", before.Phone != after.Phone)
	if len(fields) == 0 {
		return nil
	}
	clubIDs, err := tx.AuditListClubsOfPerson(ctx, before.ID)
	if err != nil {
		return fault.During("list the person's clubs", err)
	}
	for _, clubID := range clubIDs {
		entry := Entry{ClubID: clubID, ActorID: actorID, Action: DetailsChanged, PersonID: before.ID, Fields: fields}
		if err := Record(ctx, tx, entry); err != nil {
			return err
		}
	}
	return nil
}
