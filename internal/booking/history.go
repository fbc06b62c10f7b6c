package booking

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/account"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/span"
)

// Action is what a line of history says was done. A registration's also include each status, in lower case.
type Action string

const (
	Created      Action = "created"
	Edited       Action = "edited"
	Deleted      Action = "deleted"
	Restored     Action = "restored"
	Closed       Action = "closed"
	Imported     Action = "imported"
	Moved        Action = "moved"
	CheckedIn    Action = "checked_in"
	MarkedNoShow Action = "no_show"
	Unmarked     Action = "unmarked"
	Excused      Action = "excused"
	Unexcused    Action = "unexcused"
)

// HistoryLine is who changed what, and when.
type HistoryLine struct {
	At     time.Time `json:"at"`
	Actor  string    `json:"actor"` // empty when Dayloom acted by itself
	Action Action    `json:"action"`
	HistoryDetail
}

type HistoryDetail struct {
	Scope  calendar.Scope `json:"scope,omitempty"`
	Date   time.Time      `json:"date,omitzero"` // the start of the date that it was about, or of the first of them
	Reason Reason         `json:"reason,omitempty"`
	Note   string         `json:"note,omitempty"` // the club's own words for why it cancelled
	Fields []FieldChange  `json:"fields,omitempty"`
	// Overridden are the rules that staff passed over when they gave the place.
	Overridden []RuleName `json:"overridden,omitempty"`
}

// FieldChange holds values in a form that needs no translating.
type FieldChange struct {
	Field string `json:"field"`
	From  string `json:"from"`
	To    string `json:"to"`
}

// record writes a line of history. The row says what it is about: an event's root, or a registration.
func record(ctx context.Context, tx *db.Tx, actor club.Actor, row sqlc.HistoryInsertParams, action Action, detail HistoryDetail) (err error) {
	row.ID = db.NewID()
	row.ClubID = actor.Club.ID
	row.Action = string(action)
	row.CreatedAt = tx.Now
	if actor.SignedIn() {
		row.ActorID = &actor.User.ID
	}
	if row.Detail, err = json.Marshal(detail); err != nil {
		return fault.During("encode the history", err)
	}
	return tx.Piped.HistoryInsert(ctx, row)
}

func recordOn(ctx context.Context, tx *db.Tx, actor club.Actor, r Registration, action Action, detail HistoryDetail) error {
	return record(ctx, tx, actor, sqlc.HistoryInsertParams{RegistrationID: &r.ID}, action, detail)
}

func (inv *inventory) recordTransition(ctx context.Context, r Registration, overridden []RuleName) error {
	actor := inv.Actor
	if r.Status == Offered || Reason(r.CancelReason) == Lapsed { // These follow by rule from what someone did.
		actor.User = account.User{}
	}
	detail := HistoryDetail{Reason: Reason(r.CancelReason), Overridden: overridden, Note: inv.cancelNote.textFor(r)}
	if detail.Reason == ByStaff || detail.Reason == DateCancelled {
		detail.Note = cmp.Or(detail.Note, inv.CancelNote)
	}
	return recordOn(ctx, inv.tx, actor, r, Action(strings.ToLower(string(r.Status))), detail)
}

func recordChange(ctx context.Context, tx *db.Tx, actor club.Actor, f calendar.Facilities, change calendarChange, outcome calendar.Outcome) error {
	action, detail := change.action, HistoryDetail{}
	if scope := change.target.Scope; scope != calendar.All {
		detail.Scope = scope
	}
	isTarget := func(c calendar.Change) bool { return c.After.ID == change.target.OccurrenceID }
	if i := slices.IndexFunc(outcome.Changes, isTarget); i >= 0 && detail.Scope != "" {
		detail.Date = outcome.Changes[i].Before.StartsAt
	}
	if i := slices.IndexFunc(outcome.Changes, calendar.Change.Cancelled); i >= 0 {
		detail.Note = outcome.Changes[i].After.CancelNote
	}
	switch {
	case action == Edited, action == Imported:
		if detail.Scope != "" {
			detail.Date = outcome.Before.StartsAt
		}
		before, after := fieldsOf(outcome.Before, f), fieldsOf(outcome.After, f)
		for i := range before {
			onlyItsStart := before[i].name == "rrule" && outcome.Before.RRule == outcome.After.RRule
			if before[i].value != after[i].value && !onlyItsStart {
				detail.Fields = append(detail.Fields, FieldChange{before[i].name, before[i].value, after[i].value})
			}
		}
		from, fromErr := priceName(ctx, tx, outcome.Before)
		to, toErr := priceName(ctx, tx, outcome.After)
		if err := errors.Join(fromErr, toErr); err != nil {
			return err
		}
		if from != to {
			detail.Fields = append(detail.Fields, FieldChange{"price", from, to})
		}
	case action == Closed && len(outcome.Changes) == 0:
		action = Created
	}
	return record(ctx, tx, actor, sqlc.HistoryInsertParams{RootID: &outcome.Event.RootID}, action, detail)
}

func priceName(ctx context.Context, tx *db.Tx, e calendar.Event) (string, error) {
	if e.ProductID == nil {
		return "", nil
	}
	product, err := tx.ProductGet(ctx, e.ClubID, *e.ProductID)
	return product.Name, err
}

type field struct{ name, value string }

func fieldsOf(e calendar.Event, f calendar.Facilities) []field {
	number := func(n *int) string {
		if n == nil {
			return ""
		}
		return strconv.Itoa(*n)
	}
	rule := e.RRule
	if rule != "" { // Wording a rule takes its first date too.
		rule = span.DateOf(e.LocalStart).String() + " " + rule
	}
	return []field{
		{"title", e.Title},
		{"description", e.Description},
		{"time", stamp(e.Span(), e.Zone())},
		{"timezone", e.Timezone},
		{"rrule", rule},
		{"resources", strings.Join(f.Titles(e.ResourceIDs), ", ")},
		{"coach", f.CoachName(e.CoachID)},
		{"colors", strings.TrimSpace(e.Color + " " + e.BackgroundColor)},
		{"event_type", string(e.EventType)},
		{"registration_type", string(e.RegistrationType)},
		{"is_public", strconv.FormatBool(e.IsPublic)},
		{"is_blocking", strconv.FormatBool(e.IsBlocking)},
		{"max_participants", number(e.MaxParticipants)},
		{"opens_before_min", number(e.OpensBeforeMin)},
		{"closes_before_min", number(e.ClosesBeforeMin)},
		{"free_cancel_min", number(e.FreeCancelMin)},
		{"credit_cost", number(e.CreditCost)},
		{"is_members_only", strconv.FormatBool(e.MembersOnly)},
		{"lesson_min", number(e.LessonMin)},
		{"gap_min", number(e.GapMin)},
		{"min_age", number(e.MinAge)},
		{"max_age", number(e.MaxAge)},
	}
}

func stamp(s span.Span, zone *time.Location) string {
	start, end := s.Start.In(zone), s.End.In(zone)
	if span.DateOf(start) == span.DateOf(end) {
		return start.Format("2006-01-02 15:04–") + end.Format("15:04")
	}
	return start.Format("2006-01-02 15:04 – ") + end.Format("2006-01-02 15:04")
}
