package plan

import (
	"context"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/span"
	"dayloom/internal/timetable"
)

const FromTimetable Source = "timetable"

// timetables have no travel buffer, as nothing says where they take place.
func timetables(ctx context.Context, tx *db.Tx, userID uuid.UUID, window span.Span) ([]Commitment, error) {
	rows, err := tx.TimetableDatesInRange(ctx, sqlc.TimetableDatesInRangeParams{UserID: userID, RangeStart: window.Start, RangeEnd: window.End})
	found := make([]Commitment, len(rows))
	for i, row := range rows {
		found[i] = Commitment{
			Span: span.Span{Start: row.StartsAt, End: row.EndsAt}, Source: FromTimetable, Title: row.Title, Path: timetable.Path,
			AllDay: row.AllDay, zone: span.Zone(row.Timezone),
		}
	}
	return found, err
}
