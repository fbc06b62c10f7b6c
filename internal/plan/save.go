package plan

import (
	"context"
	"encoding/json"
	"maps"
	"reflect"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/placement"
	"dayloom/internal/span"
)

// save writes what differs from the plan as it was loaded, and keeps the history of changes in step.
func (l *layout) save(ctx context.Context, tx *db.Tx) error {
	l.keepIdentities()
	if err := l.recordChange(ctx, tx); err != nil {
		return err
	}
	return l.write(ctx, tx)
}

// keepIdentities lets a session that was laid out again at its old time be the same session, so that its links and
// its entry in calendars live on.
func (l *layout) keepIdentities() {
	type slot struct {
		kind        placement.Kind
		item, round int
		start, end  int64
	}
	slotOf := func(s Session) slot { return slot{s.Kind, s.Item, s.ReviewRound, s.StartsAt.Unix(), s.EndsAt.Unix()} }
	vacated, renamed := map[slot]uuid.UUID{}, map[uuid.UUID]uuid.UUID{}
	for _, s := range l.gone() {
		vacated[slotOf(s)] = s.ID
	}
	for i, s := range l.Sessions {
		_, isStored := l.stored[s.ID]
		if id, wasThere := vacated[slotOf(s)]; wasThere && !isStored {
			renamed[s.ID], l.Sessions[i].ID = id, id
		}
	}
	for _, s := range l.Sessions {
		for i, id := range s.Revisits {
			if old, isRenamed := renamed[id]; isRenamed {
				s.Revisits[i] = old
			}
		}
	}
}

// gone is the stored sessions that the plan no longer has.
func (l *layout) gone() map[uuid.UUID]Session {
	gone := maps.Clone(l.stored)
	for _, s := range l.Sessions {
		delete(gone, s.ID)
	}
	return gone
}

func (l *layout) write(ctx context.Context, tx *db.Tx) error {
	var rows []sqlc.PlanSessionUpsertParams
	for i := range l.Sessions {
		s := &l.Sessions[i]
		stored := l.stored[s.ID]
		if stored.ID == s.ID {
			s.Version = stored.Version
		}
		s.RemindAt = nil
		if s.Status == Planned && s.Class == nil && !l.Input.NoReminders && !s.StartsAt.Before(l.Now) {
			s.RemindAt = new(s.StartsAt.Add(-minutes(*l.Input.RemindBefore))) // If it has been sent, it is not sent again.
		}
		if stored.RemindAt = s.RemindAt; !reflect.DeepEqual(stored, *s) {
			s.Version++
		} else if reflect.DeepEqual(l.stored[s.ID], *s) {
			continue
		}
		rows = append(rows, sqlc.PlanSessionUpsertParams(*s))
	}
	if gone := l.gone(); len(gone) > 0 {
		if err := tx.PlanSessionDelete(ctx, l.UserID, slices.Collect(maps.Keys(gone))); err != nil {
			return err
		}
	}
	if l.hasNewData {
		if err := l.writeData(ctx, tx); err != nil {
			return err
		}
	}
	if err := l.storeFollowed(ctx, tx); err != nil || len(rows) == 0 {
		return err
	}
	return tx.PlanSessionUpsert(ctx, rows).Close()
}

func (l *layout) writeData(ctx context.Context, tx *db.Tx) (err error) {
	ahead := slices.DeleteFunc(span.Merge(l.keptFree), func(s span.Span) bool { return s.End.Before(l.Now) })
	if l.KeptFree, err = json.Marshal(ahead); err != nil {
		return err
	}
	if l.PlanData, err = json.Marshal(l.Input); err != nil {
		return err
	}
	return tx.PlanSetData(ctx, sqlc.PlanSetDataParams{UserID: l.UserID, ID: l.ID, PlanData: l.PlanData, KeptFree: l.KeptFree})
}
