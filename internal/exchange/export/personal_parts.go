package export

import (
	"context"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/booking"
)

func (s *Service) addClubs(ctx context.Context, data *PersonalData) error {
	clubs, err := s.db.ExportOwnClubs(ctx, data.Account.ID)
	if err != nil {
		return err
	}
	data.Clubs = each(clubs, func(row sqlc.ExportOwnClubsRow) ownClub { return ownClub(row) })
	coached, err := s.db.FeedListCoachedDates(ctx, data.Account.ID, time.Time{})
	data.Coaching = each(coached, func(row sqlc.FeedListCoachedDatesRow) ownDate {
		return ownDate{row.ClubShortName, row.Title, row.Occurrence.StartsAt, row.Occurrence.EndsAt}
	})
	return err
}

func (s *Service) addRegistrations(ctx context.Context, data *PersonalData) error {
	marks, err := s.db.ExportOwnAttendance(ctx, data.Account.ID)
	if err != nil {
		return err
	}
	attendance := map[uuid.UUID][]ownAttendance{}
	for _, mark := range marks {
		attendance[mark.RegistrationID] = append(attendance[mark.RegistrationID], ownAttendance{mark.StartsAt, mark.Attended})
	}
	dates, err := s.bookings.Registrations(ctx, data.Account.ID, everything)
	data.Registrations = each(dates.Items, func(d booking.Date) ownRegistration {
		r := d.Registration
		return ownRegistration{
			r.ID,
			ownDate{d.ClubShortName, d.Title, d.Occurrence.StartsAt, d.Occurrence.EndsAt},
			d.IsLeague(), r.Status, r.CreatedAt, r.CancelledAt,
			append([]ownAttendance{}, attendance[r.ID]...),
		}
	})
	return err
}

func (s *Service) addTimetables(ctx context.Context, data *PersonalData) error {
	timetables, err := s.db.TimetableList(ctx, data.ExportedAt, data.Account.ID)
	data.Timetables = make([]ownTimetable, len(timetables))
	for i, row := range timetables {
		dates, err := s.db.TimetableDatesOf(ctx, row.Timetable.ID)
		if err != nil {
			return err
		}
		data.Timetables[i] = ownTimetable{row.Timetable.Name, row.Timetable.Host, each(dates, func(d sqlc.TimetableDate) ownDate {
			return ownDate{Title: d.Title, Start: d.StartsAt, End: d.EndsAt}
		})}
	}
	return err
}

func (s *Service) addNoticesAndKeys(ctx context.Context, data *PersonalData) error {
	notices, err := s.db.NoticeList(ctx, sqlc.NoticeListParams{UserID: data.Account.ID, PageLimit: everything.Size})
	if err != nil {
		return err
	}
	data.Notices = each(notices, func(n sqlc.Notice) ownNotice { return ownNotice{n.Subject, n.Body, n.CreatedAt, n.ReadAt} })
	written, err := s.db.AnnouncementListOfAuthor(ctx, data.Account.ID)
	if err != nil {
		return err
	}
	data.Announcements = each(written, func(a sqlc.Announcement) ownNotice {
		return ownNotice{Subject: a.Subject, Body: a.Body, CreatedAt: a.CreatedAt}
	})
	keys, err := s.db.APIKeyList(ctx, data.Account.ID)
	data.APIKeys = each(keys, func(k sqlc.APIKey) ownKey { return ownKey{k.Name, k.CreatedAt, k.LastUsedAt} })
	return err
}
