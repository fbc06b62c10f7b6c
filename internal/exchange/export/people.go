package export

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/booking"
	"dayloom/internal/fault"
	"dayloom/internal/fileformat/sheet"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/paperwork"
	"dayloom/internal/span"
)

// members has the headers that an import recognises.
func (m tableMaker) members(ctx context.Context) (sheet.Table, error) {
	rows, err := m.db.ExportMembers(ctx, m.db.Now(), m.actor.Club.ID)
	if err != nil {
		return sheet.Table{}, err
	}
	table := sheet.Table{Headers: m.headers(
		"sheet.field_name", "sheet.field_email", "sheet.field_role", "sheet.field_tier", "sheet.field_membership_end", "sheet.field_credits",
		"export.joined", "export.has_account",
	)}
	rows = oneRowPerAddress(rows)
	for _, row := range rows {
		var lastDay span.Date
		if row.CurrentPeriodEnd != nil {
			lastDay = membership.LastDay(*row.CurrentPeriodEnd, m.actor.Zone())
		}
		table.Rows = append(table.Rows, []sheet.Value{
			sheet.Text(row.Name), sheet.Text(account.ShownEmail(row.Email)), sheet.Text(m.l.T("role." + string(row.Role))),
			sheet.Text(row.Tier), sheet.Date(lastDay), sheet.Int(row.Credits),
			sheet.Date(span.DateOf(row.JoinedAt.In(m.actor.Zone()))), m.yesOrNo(row.HasAccount),
		})
	}
	return m.withDetails(ctx, table, rows)
}

// withDetails adds the columns on families and answers after the others, and only for a club that has any.
func (m tableMaker) withDetails(ctx context.Context, table sheet.Table, rows []sqlc.ExportMembersRow) (sheet.Table, error) {
	ids := each(rows, func(row sqlc.ExportMembersRow) uuid.UUID { return row.ID })
	files, err := paperwork.Files(ctx, m.db.Queries, m.actor.Club.ID, ids)
	if err != nil || len(rows) == 0 {
		return table, err
	}
	questions := files[ids[0]].Questions
	hasDetails := func(row sqlc.ExportMembersRow) bool {
		return account.ShownEmail(row.Email) == "" || row.GuardianEmail != "" || !row.BirthDate.IsZero() || row.Phone != ""
	}
	if len(questions) == 0 && !slices.ContainsFunc(rows, hasDetails) {
		return table, nil
	}
	table.Headers = append(table.Headers, m.headers("sheet.field_guardian_email", "sheet.field_birth_date", "sheet.field_phone")...)
	for _, q := range questions {
		table.Headers = append(table.Headers, q.Label)
	}
	for i, row := range rows {
		table.Rows[i] = append(table.Rows[i], sheet.Text(account.ShownEmail(row.GuardianEmail)), sheet.Date(row.BirthDate), sheet.Text(row.Phone))
		for _, q := range questions {
			table.Rows[i] = append(table.Rows[i], sheet.Text(paperwork.AnswerText(m.l, q, files[row.ID].Answers[q.ID])))
		}
	}
	return table, nil
}

// oneRowPerAddress joins a stand-in with an account that has signed up with its address and not verified it yet, as an
// import would count them.
func oneRowPerAddress(rows []sqlc.ExportMembersRow) []sqlc.ExportMembersRow {
	var joined []sqlc.ExportMembersRow
	places := make(map[string]int, len(rows))
	for _, row := range rows {
		i, isRepeat := places[row.Email]
		if !isRepeat {
			places[row.Email], joined = len(joined), append(joined, row)
			continue
		}
		standIn, signedUp := joined[i], row
		if standIn.HasAccount {
			standIn, signedUp = signedUp, standIn
		}
		standIn.Credits += signedUp.Credits
		if standIn.Tier == "" {
			standIn.Tier, standIn.CurrentPeriodEnd = signedUp.Tier, signedUp.CurrentPeriodEnd
		}
		joined[i] = standIn
	}
	return joined
}

// rosters has every date in the window, or only the one.
func (m tableMaker) rosters(ctx context.Context, occurrenceID *uuid.UUID) (sheet.Table, error) {
	rows, err := m.db.ExportRosters(ctx, sqlc.ExportRostersParams{
		ClubID: m.actor.Club.ID, RangeStart: m.window.Start, RangeEnd: m.window.End, OccurrenceID: occurrenceID, RowLimit: MaxRows + 1,
	})
	table := sheet.Table{Headers: m.headers(
		"export.start", "export.end", "export.event", "export.place", "sheet.field_name", "sheet.field_email", "export.status", "export.attended", "export.booked_at",
	)}
	zone, now := m.actor.Zone(), m.db.Now()
	for _, row := range rows {
		r := row.Registration
		status := booking.StatusAt(r, now)
		if leftLeagueSince := r.OccurrenceID == nil && r.ConfirmedAt != nil; leftLeagueSince {
			status = booking.Confirmed
		}
		var attended sheet.Value
		if row.Attended != nil {
			attended = m.yesOrNo(*row.Attended)
		}
		table.Rows = append(table.Rows, []sheet.Value{
			sheet.Time(row.StartsAt, zone), sheet.Time(row.EndsAt, zone), sheet.Text(row.Title), sheet.Text(strings.Join(row.Resources, ", ")),
			sheet.Text(row.Name), sheet.Text(account.ShownEmail(row.Email)), sheet.Text(m.l.T("status." + strings.ToLower(string(status)))),
			attended, sheet.Time(r.CreatedAt, zone),
		})
	}
	return table, err
}

// Roster exports one date, for whoever runs it.
func (s *Service) Roster(ctx context.Context, user account.User, occurrenceID uuid.UUID, format Format, l *i18n.Locale) (File, error) {
	roster, err := s.bookings.Roster(ctx, user, occurrenceID)
	if err != nil {
		return File{}, err
	}
	var check fault.Check
	if fault.OneOf(&check, "format", format, Formats...); check.Err() != nil {
		return File{}, check.Err()
	}
	maker := tableMaker{db: s.db, actor: roster.Actor, l: l, window: span.Span{Start: roster.StartsAt, End: roster.StartsAt.Add(time.Second)}}
	table, err := maker.rosters(ctx, &occurrenceID)
	if err != nil {
		return File{}, err
	}
	table.Name = roster.Title
	name := roster.Actor.Club.ShortName + "-roster-" + span.DateOf(roster.StartsAt.In(roster.Actor.Zone())).String()
	return s.handOut(ctx, roster.Actor, Rosters, table, name, format)
}
