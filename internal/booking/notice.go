package booking

import (
	"cmp"
	"context"
	"strings"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/notify"
)

// noticeKind is one thing that a person can be told about their registration. Its messages may use {title}, {club},
// {when} and {until}.
type noticeKind struct {
	topic         notify.Topic
	subject, body string
}

var (
	confirmedNotice = noticeKind{notify.TopicConfirmed, "notice.confirmed_subject", "notice.confirmed_body"}
	cancelledNotice = noticeKind{notify.TopicCancelled, "notice.cancelled_subject", "notice.cancelled_body"}
	offeredNotice   = noticeKind{notify.TopicOffered, "notice.offered_subject", "notice.offered_body"}
	lapsedNotice    = noticeKind{notify.TopicCancelled, "notice.lapsed_subject", "notice.lapsed_body"}
	unpaidNotice    = noticeKind{notify.TopicCancelled, "notice.unpaid_subject", "notice.unpaid_body"}
	movedNotice     = noticeKind{notify.TopicMoved, "notice.moved_subject", "notice.moved_body"}
	calledOffNotice = noticeKind{notify.TopicCancelled, "notice.called_off_subject", "notice.called_off_body"}
	backOnNotice    = noticeKind{notify.TopicMoved, "notice.back_on_subject", "notice.back_on_body"}
	newCoachNotice  = noticeKind{notify.TopicMoved, "notice.new_coach_subject", "notice.new_coach_body"}
	addedNotice     = noticeKind{notify.TopicMoved, "notice.added_subject", "notice.added_body"}
	reminderNotice  = noticeKind{notify.TopicReminder, "notice.reminder_subject", "notice.reminder_body"}

	rescheduledNotice     = noticeKind{notify.TopicConfirmed, "notice.moved_subject", "notice.rescheduled_body"}
	membershipEndedNotice = noticeKind{notify.TopicCancelled, "notice.cancelled_subject", "notice.membership_ended_body"}
	coverEndedNotice      = noticeKind{notify.TopicCancelled, "notice.cancelled_subject", "notice.cover_ended_body"}
	offerHadNotice        = noticeKind{notify.TopicCancelled, "notice.cancelled_subject", "notice.offer_had_body"}
	creditsRefundedNotice = noticeKind{notify.TopicCancelled, "notice.cancelled_subject", "notice.credits_refunded_body"}

	coachMovedNotice  = noticeKind{notify.TopicMoved, "notice.moved_subject", "notice.coach_moved_body"}
	coachGainedNotice = noticeKind{notify.TopicMoved, "notice.coach_gained_subject", "notice.coach_gained_body"}
	coachLostNotice   = noticeKind{notify.TopicMoved, "notice.coach_lost_subject", "notice.coach_lost_body"}
)

// forHire is the kind in words that suit a court, in which nobody has a "place".
func (k noticeKind) forHire() noticeKind {
	switch k {
	case confirmedNotice:
		k.body = "notice.hired_body"
	case calledOffNotice:
		k.body = "notice.hire_called_off_body"
	}
	return k
}

// cancelNote is why staff are taking a place away.
type cancelNote struct {
	text string
	// onlyFor names a registration if the reason is about its attendee. Their partners and their group are not told it.
	onlyFor uuid.UUID
}

func (n cancelNote) textFor(r Registration) string {
	if r.Status != Cancelled || n.onlyFor != uuid.Nil && n.onlyFor != r.ID {
		return ""
	}
	return n.text
}

// WithReason adds what staff gave as their reason, if they gave one.
func WithReason(body i18n.Text, reason string) i18n.Text {
	if reason == "" {
		return body
	}
	return func(l *i18n.Locale) string { return body(l) + "\n" + l.T("booking.reason_given", "reason", reason) }
}

// about words a notice for a date. Times are the club's.
func (k noticeKind) about(r Registration, c club.Club, title string, date calendar.Occurrence, when i18n.Text) notify.Notice {
	word := func(key string) i18n.Text {
		return func(l *i18n.Locale) string {
			pairs := []string{"title", title, "club", c.Name, "when", when(l)}
			if r.ExpiresAt != nil {
				pairs = append(pairs, "until", l.DateTime(*r.ExpiresAt, club.Zone(c)))
			}
			return l.T(key, pairs...)
		}
	}
	notice := notify.Notice{Topic: k.topic, Subject: word(k.subject), Body: word(k.body), Path: calendar.OccurrencePath(c, date.ID), Club: &c}
	if r.UserID != nil {
		notice.UserID = *r.UserID
	}
	return notice
}

func whenOf(c club.Club, date calendar.Occurrence) i18n.Text {
	return func(l *i18n.Locale) string { return l.When(calendar.SpanOf(date), date.AllDay, club.Zone(c)) }
}

// tell queues a notice for a registration's attendee. It is sent when the work on the inventory is finished.
func (inv *inventory) tell(r Registration, kind noticeKind) {
	inv.notices = append(inv.notices, inv.noticeOf(r, kind))
}

// tellNaming is tell with one more line, whose message names another person on the booking.
func (inv *inventory) tellNaming(ctx context.Context, r Registration, kind noticeKind, key string, other Registration) error {
	notice := inv.noticeOf(r, kind)
	if other.UserID != nil {
		person, err := inv.tx.UserGet(ctx, *other.UserID)
		if err != nil {
			return fault.During("read the other player's name", err)
		}
		if body := notice.Body; person.Name != "" {
			notice.Body = func(l *i18n.Locale) string { return body(l) + "\n" + l.T(key, "name", person.Name) }
		}
	}
	inv.notices = append(inv.notices, notice)
	return nil
}

func (inv *inventory) noticeOf(r Registration, kind noticeKind) notify.Notice {
	c, date := inv.Actor.Club, inv.Occurrence
	when := whenOf(c, date)
	if inv.IsLeague() && len(inv.Dates) > 0 {
		date = inv.Dates[0]
		when = func(l *i18n.Locale) string {
			return l.N("notice.league_dates", len(inv.Dates), "when", whenOf(c, date)(l))
		}
	}
	if inv.move != nil && (kind == confirmedNotice || kind == partnerNotice) {
		notice := rescheduledNotice.about(r, c, cmp.Or(inv.HiredResource, inv.Title), date, when)
		notice.Attach = inv.service.calendarFiles(inv.tx, inv.move.earlier[*r.UserID], r)
		if !r.IsPartner {
			notice.Body = inv.move.withDifference(notice.Body)
		}
		return notice
	}
	notice := kind.about(r, c, inv.Title, date, when)
	if inv.HiredResource != "" {
		notice = kind.forHire().about(r, c, inv.HiredResource, date, when)
	}
	notice.Body = WithReason(notice.Body, inv.cancelNote.textFor(r))
	if kind == confirmedNotice || r.Status == Cancelled && kind != backOnNotice {
		notice.Attach = inv.service.calendarFiles(inv.tx, r)
	}
	return notice
}

// tellCoach queues a notice for the coach of a lesson that has just been booked or given up. When the club cancels the
// date itself, the coach hears of that instead.
func (inv *inventory) tellCoach(ctx context.Context, r Registration) error {
	if inv.Type != calendar.CoachingSlot || inv.CoachID == nil || *inv.CoachID == inv.Actor.User.ID || Reason(r.CancelReason) == DateCancelled {
		return nil
	}
	coach, err := inv.tx.MemberGet(ctx, inv.ClubID, *inv.CoachID)
	if err != nil && !db.NoRows(err) {
		return fault.During("find the coach", err)
	}
	if !(club.Actor{Role: coach.Role}).Is(club.Coach) {
		return nil
	}
	var attendee account.User
	if r.UserID != nil {
		if attendee, err = inv.tx.UserGet(ctx, *r.UserID); err != nil {
			return fault.During("read the attendee", err)
		}
	}
	subject, body := "notice.lesson_booked_subject", "notice.lesson_booked_body"
	if r.Status == Cancelled {
		subject, body = "notice.lesson_cancelled_subject", "notice.lesson_cancelled_body"
	}
	when := whenOf(inv.Actor.Club, inv.Occurrence)
	word := func(key string) i18n.Text {
		return func(l *i18n.Locale) string {
			return l.T(key, "name", cmp.Or(attendee.Name, l.T("booking.deleted_account")), "title", inv.Title, "when", when(l))
		}
	}
	inv.notices = append(inv.notices, notify.Notice{
		UserID: *inv.CoachID, Topic: notify.TopicClub, Subject: word(subject), Body: word(body), Path: inv.Path() + "/roster", Club: &inv.Actor.Club,
	})
	return nil
}

const maxListedDates = 8

// listOf puts the first few on a line each.
func listOf(lines []i18n.Text) i18n.Text {
	return func(l *i18n.Locale) string {
		var worded []string
		for _, line := range lines[:min(len(lines), maxListedDates)] {
			worded = append(worded, line(l))
		}
		if more := len(lines) - maxListedDates; more > 0 {
			worded = append(worded, l.N("notice.more_dates", more))
		}
		return strings.Join(worded, "\n")
	}
}
