package calendar

import (
	"context"
	"errors"
	"maps"
	"reflect"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

// Editor changes one club's calendar in a transaction that holds the club's lock. The lock makes its clash checks
// exact; the exclusion constraint stands behind them.
type Editor struct {
	tx         *db.Tx
	actor      club.Actor
	Facilities Facilities
	service    *Service
	reason     string // for the dates that it cancels
}

// GiveReason notes a reason on every date that the editor cancels from now on.
func (ed *Editor) GiveReason(reason string) (err error) {
	ed.reason, err = club.CheckReason(reason)
	return err
}

// Editor takes the club's lock. Its methods check the actor's role.
func (s *Service) Editor(ctx context.Context, tx *db.Tx, actor club.Actor) (*Editor, error) {
	locked, err := tx.ClubLock(ctx, actor.Club.ID)
	if err != nil {
		return nil, err
	}
	actor.Club = locked // The horizon may have moved while we waited.
	facilities, err := LoadFacilities(ctx, tx.Queries, actor.Club.ID)
	return &Editor{tx: tx, actor: actor, Facilities: facilities, service: s}, err
}

// saveSkipping is save, leaving out the dates that clash if skip is set and any date would be left.
func (ed *Editor) saveSkipping(ctx context.Context, s *series, skip bool) (Outcome, error) {
	return ed.savePartsSkipping(ctx, []*series{s}, skip)
}

func (ed *Editor) savePartsSkipping(ctx context.Context, parts []*series, skip bool) (Outcome, error) {
	outcome, err := ed.save(ctx, parts...)
	clash, clashed := errors.AsType[*ClashError](err)
	if !clashed || !skip || !clash.CanSkip {
		return outcome, err
	}
	var skipped []span.Span
	for _, conflict := range clash.Conflicts {
		part := findPart(parts, conflict.eventID)
		if !part.master.excludes(conflict.key) {
			part.exclude(conflict.key)
			skipped = append(skipped, conflict.Span)
		}
	}
	outcome, err = ed.save(ctx, parts...)
	outcome.Skipped = skipped
	return outcome, err
}

// saveOneDate is save for a change to one date, which there is no sense in skipping.
func (ed *Editor) saveOneDate(ctx context.Context, s *series) (Outcome, error) {
	outcome, err := ed.save(ctx, s)
	if clash, clashed := errors.AsType[*ClashError](err); clashed {
		clash.CanSkip = false
	}
	return outcome, err
}

// save stores one series, or several as one change: they are checked for clashes as they will all be afterwards, so one
// may move into another's old time. The outcome's Event is the first one's. It writes nothing if it refuses.
func (ed *Editor) save(ctx context.Context, parts ...*series) (Outcome, error) {
	var outcome Outcome
	var rows []Occurrence
	written := make([][]sqlc.OccurrenceUpsertParams, len(parts))
	reclaimed := idSet{}
	for i, s := range parts {
		leagueSize, err := ed.leagueSize(ctx, s)
		if err != nil {
			return Outcome{}, err
		}
		derived, err := s.derive(ed.actor.Club.Horizon, ed.tx.Now, leagueSize)
		if err != nil {
			return Outcome{}, err
		}
		if written[i], err = ed.compare(s, derived, &outcome, reclaimed); err != nil {
			return Outcome{}, err
		}
		rows = append(rows, derived...)
	}
	if err := ed.checkClashes(ctx, parts, rows, reclaimed); err != nil {
		return Outcome{}, err
	}
	if len(parts) > 1 { // No part may meet a claim that a later one is about to give up.
		if err := ed.tx.ClaimDelete(ctx, slices.Collect(maps.Keys(reclaimed))); err != nil {
			return Outcome{}, fault.During("release the old times", err)
		}
	}
	for i, s := range parts {
		if err := ed.write(ctx, s, written[i], reclaimed); err != nil {
			return Outcome{}, err
		}
		if len(parts) > 1 {
			outcome.parts = append(outcome.parts, s.master)
		}
	}
	outcome.Event = parts[0].master
	return outcome, BusyTimeChanged(ctx, ed.tx, outcome.coachesAffected()...)
}

// compare returns the rows that differ from those stored. It adds them to outcome, and to reclaimed if their claims change.
func (ed *Editor) compare(s *series, rows []Occurrence, outcome *Outcome, reclaimed idSet) ([]sqlc.OccurrenceUpsertParams, error) {
	var changed []sqlc.OccurrenceUpsertParams
	for _, row := range rows {
		stored, exists := s.storedRows[row.ID]
		if (Change{stored, row}).Cancelled() {
			row.CancelNote = ed.reason
		}
		switch {
		case !exists:
			outcome.Added = append(outcome.Added, row)
		case reflect.DeepEqual(stored, row):
			continue
		default:
			outcome.Changes = append(outcome.Changes, Change{stored, row})
		}
		if row.Capacity != nil && row.Taken > *row.Capacity {
			return nil, ed.belowTaken(row)
		}
		changed = append(changed, sqlc.OccurrenceUpsertParams(row))
		if !exists || !sameClaims(stored, row) {
			reclaimed.add(row.ID)
			outcome.OutsideHours = append(outcome.OutsideHours, ed.outsideHours(row)...)
		}
	}
	return changed, nil
}

func (ed *Editor) leagueSize(ctx context.Context, s *series) (int, error) {
	if s.master.RegistrationType != PerSeries {
		return 0, nil
	}
	return ed.tx.RegistrationCountLeague(ctx, s.master.RootID)
}

func (ed *Editor) belowTaken(row Occurrence) error {
	return fault.New(fault.Conflict, "BELOW_TAKEN", func(l *i18n.Locale) string {
		return l.N("event.below_taken", row.Taken, "date", l.Date(span.DateOf(row.StartsAt.In(ed.actor.Zone()))))
	}).At("max_participants")
}

func (ed *Editor) outsideHours(row Occurrence) []Unopened {
	if row.CancelledAt != nil || row.AllDay {
		return nil
	}
	var unopened []Unopened
	for _, id := range row.ResourceIDs {
		if resource := ed.Facilities.Resource(id); resource != nil && !resource.Hours.Covers(SpanOf(row), ed.actor.Zone()) {
			unopened = append(unopened, Unopened{SpanOf(row), id, resource.Title})
		}
	}
	return unopened
}

func (ed *Editor) write(ctx context.Context, s *series, rows []sqlc.OccurrenceUpsertParams, reclaimed idSet) error {
	if err := s.saveEvents(ctx, ed.tx); err != nil {
		return err
	}
	if err := ed.writeRows(ctx, s, rows); err != nil {
		return fault.During("store the dates", err)
	}
	var ids []uuid.UUID
	for _, row := range rows {
		if reclaimed.has(row.ID) {
			ids = append(ids, row.ID)
		}
	}
	if err := reclaim(ctx, ed.tx, ids); err != nil || len(s.dropped) == 0 {
		return err
	}
	return ed.tx.EventDeleteOverrides(ctx, s.master.ClubID, s.dropped)
}

// fewestCopied is the number of new rows from which COPY is quicker than a statement for each.
const fewestCopied = 4

func (ed *Editor) writeRows(ctx context.Context, s *series, rows []sqlc.OccurrenceUpsertParams) error {
	isStored := func(row sqlc.OccurrenceUpsertParams) bool {
		_, exists := s.storedRows[row.ID]
		return exists
	}
	switch {
	case len(rows) == 0:
		return nil
	case len(rows) < fewestCopied || slices.ContainsFunc(rows, isStored):
		return ed.tx.OccurrenceUpsert(ctx, rows).Close()
	}
	copied := make([]sqlc.OccurrenceInsertManyParams, len(rows))
	for i, row := range rows {
		copied[i] = sqlc.OccurrenceInsertManyParams(row)
	}
	_, err := ed.tx.OccurrenceInsertMany(ctx, copied)
	return err
}

// reclaim rewrites the claims of these occurrences. All go before any comes back, as a date may move into another's
// old time.
func reclaim(ctx context.Context, tx *db.Tx, occurrenceIDs []uuid.UUID) error {
	if len(occurrenceIDs) == 0 {
		return nil
	}
	if err := tx.Piped.ClaimDelete(ctx, occurrenceIDs); err != nil {
		return err
	}
	return tx.ClaimInsert(ctx, occurrenceIDs)
}
