package importer

import (
	"context"
	"strconv"

	"dayloom/internal/audit"
	"dayloom/internal/club"
)

// record notes each role that the file gave, and each change to somebody who was in the club already. New people are
// only counted, or a first import would bury the list.
func (run *memberImport) record(ctx context.Context) error {
	var entries []audit.Entry
	added := 0
	for _, m := range run.members {
		if m.givenRole != "" {
			entries = append(entries, audit.Entry{Action: audit.RoleChanged, PersonID: m.UserID, Fields: audit.Role(club.Role(m.known.Role), m.givenRole)})
		}
		if m.known.Role == "" {
			added++
			continue
		}
		m.changedDetails.Note("name", m.isRenamed())
		entries = append(entries, audit.Entry{Action: audit.DetailsChanged, PersonID: m.UserID, Fields: m.changedDetails})
	}
	if added > 0 {
		entries = append(entries, audit.Entry{Action: audit.PeopleImported, Fields: audit.Fields{{Name: "added", To: strconv.Itoa(added)}}})
	}
	for _, entry := range entries {
		entry.ByImport = true
		if err := run.actor.Record(ctx, run.tx, entry); err != nil {
			return err
		}
	}
	return nil
}
