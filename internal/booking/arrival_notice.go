package booking

import (
	"context"
	"time"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

var (
	arrivedNotice = noticeKind{notify.TopicAttendance, "notice.arrived_subject", "notice.arrived_body"}
	missingNotice = noticeKind{notify.TopicAttendance, "notice.missing_subject", "notice.missing_body"}
)

// earliestArrival is how long before the start a check-in still means that the child is there.
const earliestArrival = 3 * time.Hour

// tellArrival tells a child's guardians once that they have been checked in. Guardians who were told that the child was
// missing always hear it. A mark that staff enter afterwards is only a record.
func (s *Service) tellArrival(ctx context.Context, tx *db.Tx, d calendar.Detail, r Registration) error {
	c := d.Actor.Club
	isNow := tx.Now.After(d.StartsAt.Add(-earliestArrival)) && tx.Now.Before(d.EndsAt)
	if !isNow || !c.TellsArrivals && c.MissingAfterMin == 0 {
		return nil
	}
	if !c.TellsArrivals {
		wasMissing, err := tx.AttendanceWasMissing(ctx, d.ID, r.ID)
		if err != nil || !wasMissing {
			return fault.During("look for an earlier notice", err)
		}
	}
	claimed, err := tx.AttendanceNoticeClaim(ctx, sqlc.AttendanceNoticeClaimParams{OccurrenceID: d.ID, RegistrationID: r.ID, HasArrived: true})
	if err != nil || claimed == 0 {
		return fault.During("claim the notice", err)
	}
	at := func(l *i18n.Locale) string { return l.Clock(tx.Now, club.Zone(c)) }
	return s.notices.Send(ctx, tx, arrivedNotice.about(r, c, d.Title, d.Occurrence, at))
}

// TellOfMissing tells guardians, once, of children who have not been checked in some minutes after the start.
func (s *Service) TellOfMissing(ctx context.Context) error {
	return s.db.InTx(ctx, func(tx *db.Tx) error {
		missing, err := tx.AttendanceListMissing(ctx, tx.Now)
		if err != nil {
			return fault.During("list who is missing", err)
		}
		var notices []notify.Notice
		for _, row := range missing {
			claimed, err := tx.AttendanceNoticeClaim(ctx, sqlc.AttendanceNoticeClaimParams{OccurrenceID: row.Occurrence.ID, RegistrationID: row.ID})
			if err != nil {
				return fault.During("claim the notice", err)
			}
			if claimed > 0 {
				r := Registration{UserID: row.UserID}
				notices = append(notices, missingNotice.about(r, row.Club, row.Title, row.Occurrence, whenOf(row.Club, row.Occurrence)))
			}
		}
		return s.notices.Send(ctx, tx, notices...)
	})
}
