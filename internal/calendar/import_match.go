package calendar

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/fileformat/ical"
)

// A file's event is matched to a stored one by its UID. Some programs give one UID to a whole season, and any later
// file may hold any part of that season. Such an event is stored under its ical.Event.OwnUID, and never replaces another.

type knownEvent = sqlc.ImportedEventListRow

// knownEvents are the stored events that a file may be about.
type knownEvents struct {
	byUID     map[string]knownEvent
	byFileUID map[string][]knownEvent
	isShared  map[string]bool // the UIDs that several events have, here or in the file
	isTaken   map[uuid.UUID]bool
}

func (ed *Editor) knownEvents(ctx context.Context, file ical.File) (knownEvents, error) {
	known := knownEvents{map[string]knownEvent{}, map[string][]knownEvent{}, map[string]bool{}, map[uuid.UUID]bool{}}
	uids := slices.Clone(file.Cancelled)
	for _, event := range file.Events {
		uids = append(uids, event.FileUID)
		if event.UID == event.OwnUID {
			known.isShared[event.FileUID] = true
		}
	}
	rows, err := ed.tx.ImportedEventList(ctx, uids, ed.actor.Club.ID)
	if err != nil {
		return knownEvents{}, fmt.Errorf("list the events that the file names: %w", err)
	}
	for _, row := range rows {
		known.byUID[row.UID] = row
		known.byFileUID[row.FileUID] = append(known.byFileUID[row.FileUID], row)
		if row.FileUID != row.UID && row.Fingerprint != nil {
			known.isShared[row.FileUID] = true
		}
	}
	for _, event := range file.Events {
		if row, exists := known.byUID[event.OwnUID]; exists {
			known.isTaken[row.ID] = true
		}
	}
	return known, nil
}

// match returns the UID to store the event under, and the stored event, which is zero for a new one.
func (k knownEvents) match(given ical.Event) (string, knownEvent) {
	if row, exists := k.byUID[given.OwnUID]; exists {
		return row.UID, row
	}
	if !k.isShared[given.FileUID] || given.IsPartial {
		return given.UID, k.byUID[given.UID]
	}
	// One that starts at the same time is this event under another title, or from before its UID was seen to be shared.
	var found knownEvent
	fingerprint := fingerprintOf(given)
	for _, row := range k.byFileUID[given.FileUID] {
		isSame := bytes.Equal(row.Fingerprint, fingerprint)
		if !k.isTaken[row.ID] && (isSame || found.ID == uuid.Nil && row.StartsAt.Equal(given.Start)) {
			found = row
		}
	}
	if found.ID == uuid.Nil {
		return given.OwnUID, found
	}
	k.isTaken[found.ID] = true
	return found.UID, found
}
