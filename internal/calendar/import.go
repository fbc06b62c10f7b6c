package calendar

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"reflect"
	"time"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/ical"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// ImportChoices are what a calendar file cannot say about its events.
type ImportChoices struct {
	EventType       EventType   `json:"event_type"`
	IsPublic        bool        `json:"is_public"`
	ResourceIDs     []uuid.UUID `json:"resource_ids"`
	CoachID         uuid.UUID   `json:"coach_id"`
	MaxParticipants *int        `json:"max_participants"`
	// Overwrite applies the choices to events that are already here too. Those that are left empty change nothing.
	Overwrite bool `json:"overwrite"`

	// OnProgress, if set, hears how many of the file's events are done.
	OnProgress func(done, total int) `json:"-"`
}

func (c ImportChoices) apply(e *Event) {
	e.EventType, e.IsPublic = c.EventType, c.IsPublic && c.EventType != Block
	if e.EventType == Block {
		e.ProductID = nil
	}
	if len(c.ResourceIDs) > 0 {
		e.ResourceIDs = c.ResourceIDs
	}
	if c.CoachID != uuid.Nil {
		e.CoachID = &c.CoachID
	}
	if c.MaxParticipants != nil {
		e.MaxParticipants = c.MaxParticipants
	}
}

// ImportAction is what became of one event of a file.
type ImportAction string

const (
	ImportCreated   ImportAction = "created"
	ImportUpdated   ImportAction = "updated"
	ImportUnchanged ImportAction = "unchanged"
	ImportCancelled ImportAction = "cancelled"
	ImportSkipped   ImportAction = "skipped"
)

// Imported is one event of a file. Its Outcome has only the Event unless something changed.
type Imported struct {
	Outcome
	Action  ImportAction
	Refusal *fault.Error // why it was skipped
}

var (
	errSplitHere = fault.New(fault.Conflict, "SPLIT", i18n.T("import.split_here"))
	errUIDTaken  = fault.New(fault.Conflict, "UID_TAKEN", i18n.T("event.uid_taken"))
)

// Import adds a file's events, and updates or cancels those whose uid is already here. Dates that clash are left out.
// An event that is refused does not stop the rest.
func (ed *Editor) Import(ctx context.Context, file ical.File, choices ImportChoices) ([]Imported, error) {
	if err := ed.actor.Require(club.Staff); err != nil {
		return nil, err
	}
	if err := ed.checkChoices(choices); err != nil {
		return nil, err
	}
	known, err := ed.knownEvents(ctx, file)
	if err != nil {
		return nil, err
	}
	var all []Imported
	for _, given := range file.Events {
		var stored knownEvent
		given.UID, stored = known.match(given)
		imported, err := ed.importEvent(ctx, given, stored, choices)
		if refusal := fault.As(err); refusal != nil {
			imported = Imported{Outcome{Event: ed.eventFrom(given)}, ImportSkipped, refusal}
		} else if err != nil {
			return nil, err
		}
		all = append(all, imported)
		if choices.OnProgress != nil {
			choices.OnProgress(len(all), len(file.Events))
		}
	}
	for _, uid := range file.Cancelled {
		if stored := known.byUID[uid]; stored.ID != uuid.Nil && !stored.IsDeleted && !stored.IsHire {
			outcome, err := ed.Delete(ctx, Target{EventID: stored.ID})
			if err != nil {
				return nil, err
			}
			all = append(all, Imported{Outcome: outcome, Action: ImportCancelled})
		}
	}
	return all, nil
}

// checkChoices refuses at once what would otherwise refuse every event.
func (ed *Editor) checkChoices(choices ImportChoices) error {
	var check fault.Check
	sample := NewEvent(ed.actor.Club)
	sample.Title = "-"
	sample.SetTimes(span.DateOf(ed.tx.Now).In(time.UTC))
	choices.apply(&sample)
	sample.Check(&check, ed.Facilities, Event{})
	if choices.EventType == CoachingSlot && choices.CoachID == uuid.Nil {
		check.Fail("coach_id", i18n.T("invalid.required"))
	}
	return check.Err()
}

func (ed *Editor) importEvent(ctx context.Context, given ical.Event, known knownEvent, choices ImportChoices) (Imported, error) {
	fingerprint := fingerprintOf(given)
	isAsBefore := bytes.Equal(fingerprint, known.Fingerprint)
	var imported Imported
	var err error
	switch {
	case known.IsHire:
		return imported, errUIDTaken
	case known.IsSplit && !isAsBefore: // The file's dates would double those of the other parts.
		return imported, errSplitHere
	case known.IsSplit, isAsBefore && !known.IsDeleted && !choices.Overwrite:
		return Imported{Outcome: Outcome{Event: ed.eventFrom(given)}, Action: ImportUnchanged}, nil
	case known.ID == uuid.Nil || known.IsDeleted:
		imported, err = ed.importNew(ctx, given, choices)
	default:
		imported, err = ed.importAgain(ctx, given, known, choices, isAsBefore)
	}
	if err != nil {
		return imported, err
	}
	exdates := given.Exdates
	if given.IsPartial {
		exdates = append(known.Exdates, exdates...)
	}
	return imported, ed.tx.ImportedEventUpsert(ctx, sqlc.ImportedEventUpsertParams{
		ClubID: ed.actor.Club.ID, EventID: imported.Event.ID, Fingerprint: fingerprint, Exdates: sortedInstants(exdates),
	})
}

func (ed *Editor) importNew(ctx context.Context, given ical.Event, choices ImportChoices) (Imported, error) {
	event := ed.eventFrom(given)
	event.ID, event.ClubID = db.NewID(), ed.actor.Club.ID
	event.RootID, event.CreatedBy, event.CreatedAt = event.ID, new(ed.actor.User.ID), ed.tx.Now
	choices.apply(&event)
	s := &series{master: event}
	s.takeOverrides(given)
	s.keepPrivate(given)
	outcome, err := ed.saveImported(ctx, s)
	return Imported{Outcome: outcome, Action: ImportCreated}, err
}

func (ed *Editor) importAgain(ctx context.Context, given ical.Event, known knownEvent, choices ImportChoices, isAsBefore bool) (Imported, error) {
	s, err := lockSeries(ctx, ed.tx, ed.actor.Club.ID, known.ID)
	if err != nil {
		return Imported{}, err
	}
	before := s.master.clone()
	switch {
	case isAsBefore:
	case given.IsPartial:
		s.takeOverrides(given)
		s.exclude(given.Exdates...)
	default:
		if err := ed.replace(s, given, known.Exdates); err != nil {
			return Imported{}, err
		}
	}
	if choices.Overwrite {
		choices.apply(&s.master)
		for i := range s.overrides {
			choices.apply(&s.overrides[i])
		}
		if err := ed.changeKind(ctx, s, revision{before, s.master}); err != nil {
			return Imported{}, err
		}
	}
	s.keepPrivate(given)
	if err := ed.checkImported(s); err != nil {
		return Imported{}, err
	}
	if s.isAsStored() {
		return Imported{Outcome: Outcome{Event: s.master}, Action: ImportUnchanged}, nil
	}
	outcome, err := ed.saveImported(ctx, s)
	outcome.Before, outcome.After = before, s.master
	return Imported{Outcome: outcome, Action: ImportUpdated}, err
}

// checkImported tidies the series' events. Each is its own "before", as a file may have events of no length.
func (ed *Editor) checkImported(s *series) error {
	var check fault.Check
	s.master.Check(&check, ed.Facilities, s.master)
	for i := range s.overrides {
		s.overrides[i].Check(&check, ed.Facilities, s.overrides[i])
	}
	if refusal := fault.As(check.Err()); refusal != nil {
		return fault.New(fault.Invalid, refusal.Code, refusal.Fields[0].Text)
	}
	return nil
}

func (ed *Editor) saveImported(ctx context.Context, s *series) (Outcome, error) {
	if err := errors.Join(ed.checkImported(s), s.master.checkDates(ed.actor.Club.Horizon)); err != nil {
		return Outcome{}, err
	}
	end := s.master.lastEnd(ed.tx.Now)
	for i := range s.overrides {
		if s.overrides[i].EndsAt.After(end) {
			end = s.overrides[i].EndsAt
		}
	}
	// Only for a new series: moving the horizon would change a stored one's rows under us.
	if s.storedRows == nil {
		if err := ed.makeRoomUntil(ctx, end, nil); err != nil {
			return Outcome{}, err
		}
	}
	return ed.saveSkipping(ctx, s, true)
}

func (s *series) isAsStored() bool {
	for _, event := range append([]Event{s.master}, s.overrides...) {
		if !reflect.DeepEqual(event, s.storedEvents[event.ID]) {
			return false
		}
	}
	return len(s.dropped) == 0
}

// fingerprintOf covers all that an import takes from an event.
func fingerprintOf(given ical.Event) []byte {
	hash := sha256.New()
	write := func(d ical.Details) {
		fmt.Fprintf(hash, "%q %q %q %t %s %d %d %d %t\n",
			d.Title, d.Description, d.Location, d.AllDay, d.Zone, d.LocalStart.Unix(), d.Start.Unix(), d.End.Unix(), d.Transparent)
		if d.IsPrivate { // Only then, so that the stored fingerprints of all other events still match.
			fmt.Fprintln(hash, "private")
		}
	}
	write(given.Details)
	fmt.Fprintln(hash, given.RRule, sortedInstants(given.Exdates))
	for _, override := range given.Overrides {
		fmt.Fprintln(hash, override.RecurrenceID.Unix())
		write(override.Details)
	}
	return hash.Sum(nil)
}
