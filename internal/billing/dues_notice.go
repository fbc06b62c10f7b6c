package billing

import (
	"strings"
	"time"

	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/notify"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// billLetter is what a payer is told about one bill.
type billLetter struct {
	order       order.Order
	period      span.Span
	zone        *time.Location
	now         time.Time
	holder      string
	club        string
	bankDetails string
	provider    order.Method
}

// PayBy is the day by which a bill that was made at this time is to be paid.
func PayBy(period span.Span, billedAt time.Time, zone *time.Location) span.Date {
	return max(membership.LastDay(period.Start, zone), span.DateOf(billedAt.In(zone)))
}

// PeriodText words a membership's period.
func PeriodText(l *i18n.Locale, period span.Span, zone *time.Location) string {
	first, last := span.DateOf(period.Start.In(zone)), membership.LastDay(period.End, zone)
	return l.DayMonthYear(first) + " – " + l.DayMonthYear(last)
}

func (b billLetter) bill() notify.Notice {
	return b.notice("dues.bill_subject", func(l *i18n.Locale) string {
		return l.T("dues.pay_by", "date", l.DayMonthYear(PayBy(b.period, b.now, b.zone)))
	})
}

func (b billLetter) reminder(graceUntil *time.Time) notify.Notice {
	return b.notice("dues.late_subject", func(l *i18n.Locale) string {
		if graceUntil == nil || !graceUntil.After(b.now) {
			return l.T("dues.late_lapsed")
		}
		return l.T("dues.late_in_grace", "date", l.DayMonthYear(membership.LastDay(*graceUntil, b.zone)))
	})
}

func (b billLetter) notice(subject string, deadline i18n.Text) notify.Notice {
	o := b.order
	return notify.Notice{
		UserID: *o.UserID, Topic: notify.TopicPayment, Path: order.Path(o),
		Subject: func(l *i18n.Locale) string {
			return l.T(subject, "title", o.Title, "amount", l.Money(o.Amount, o.Currency))
		},
		Body: func(l *i18n.Locale) string {
			what := l.T("dues.bill_body", "club", b.club, "name", b.holder, "title", o.Title,
				"period", PeriodText(l, b.period, b.zone), "amount", l.Money(o.Amount, o.Currency))
			return strings.Join(append([]string{what + " " + deadline(l)}, b.waysToPay(l)...), "\n\n")
		},
	}
}

func (b billLetter) waysToPay(l *i18n.Locale) (ways []string) {
	reference := order.Reference(b.order.ID)
	if b.bankDetails != "" {
		ways = append(ways, l.T("dues.by_transfer", "reference", reference)+"\n"+b.bankDetails)
	}
	if order.IsOnline(b.provider) {
		ways = append(ways, l.T("dues.or_online"))
	}
	if len(ways) == 0 {
		ways = append(ways, l.T("dues.at_desk", "reference", reference))
	}
	return ways
}
