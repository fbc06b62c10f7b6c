package export

import (
	"context"
	"time"

	"dayloom/db"
	"dayloom/internal/audit"
	"dayloom/internal/fault"
)

// ownAuditEntry is an entry in a club's list of changes, without whoever else it names.
type ownAuditEntry struct {
	Club       string       `json:"club"`
	CreatedAt  time.Time    `json:"created_at"`
	Action     audit.Action `json:"action"`
	IsByYou    bool         `json:"is_by_you"`
	IsAboutYou bool         `json:"is_about_you"`
	Fields     audit.Fields `json:"fields"` // only of a change that is about the person
}

func (s *Service) addChanges(ctx context.Context, data *PersonalData) error {
	userID := data.Account.ID
	rows, err := s.db.AuditListOfUser(ctx, userID)
	if err != nil {
		return fault.During("list the changes", err)
	}
	data.Changes = make([]ownAuditEntry, len(rows))
	for i, row := range rows {
		entry := row.AuditEntry
		change := ownAuditEntry{
			Club: row.ShortName, CreatedAt: entry.CreatedAt, Action: audit.Action(entry.Action), Fields: audit.Fields{},
			IsByYou:    entry.ActorID != nil && *entry.ActorID == userID,
			IsAboutYou: entry.PersonID != nil && *entry.PersonID == userID,
		}
		if change.IsAboutYou {
			if change.Fields, err = audit.FieldsOf(entry); err != nil {
				return err
			}
		}
		data.Changes[i] = change
	}
	data.Account.PendingEmail, err = s.db.EmailChangeGetPending(ctx, userID, data.ExportedAt)
	if db.NoRows(err) {
		return nil
	}
	return fault.During("look for a change of address", err)
}
