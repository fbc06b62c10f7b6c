package pricing

import (
	"encoding/json"
	"fmt"
	"hash/fnv"
	"slices"
	"strconv"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const MaxRates = 30

// Rate is another price for some people or some times.
type Rate struct {
	PriceInCents int64       `json:"price_in_cents"`
	Members      bool        `json:"members,omitempty"`  // anybody with a membership
	TierIDs      []uuid.UUID `json:"tier_ids,omitempty"` // anybody with one of these
	Hours
	From span.Date `json:"from,omitzero"` // the season, both days included
	To   span.Date `json:"to,omitzero"`
}

// Rates are in order, and the first that matches wins.
type Rates []Rate

// UnmarshalJSON makes a rate without a price one that is refused, rather than one that is free.
func (rates *Rates) UnmarshalJSON(text []byte) error {
	var items []json.RawMessage
	if err := json.Unmarshal(text, &items); err != nil {
		return err
	}
	*rates = nil
	for _, item := range items {
		rate := Rate{PriceInCents: -1}
		if err := json.Unmarshal(item, &rate); err != nil {
			return err
		}
		*rates = append(*rates, rate)
	}
	return nil
}

func (r Rate) IsForMembers() bool { return r.Members || len(r.TierIDs) > 0 }

func (r Rate) isFor(tierIDs []uuid.UUID) bool {
	if len(r.TierIDs) > 0 {
		return slices.ContainsFunc(tierIDs, func(id uuid.UUID) bool { return slices.Contains(r.TierIDs, id) })
	}
	return !r.Members || len(tierIDs) > 0
}

func (r Rate) holdsAt(local time.Time) bool {
	day := span.DateOf(local)
	return (r.From.IsZero() || r.From <= day) && (r.To.IsZero() || day <= r.To) && r.Contains(local)
}

// Match is the index of the rate for a holder of these membership types, or -1 for the base price. It takes a time in
// the club's zone.
func (rates Rates) Match(tierIDs []uuid.UUID, local time.Time) int {
	return slices.IndexFunc(rates, func(r Rate) bool { return r.isFor(tierIDs) && r.holdsAt(local) })
}

// With replaces the rate at an index, or with -1 adds one at the end.
func (rates Rates) With(index int, rate Rate) Rates {
	changed := slices.Clone(rates)
	if index < 0 {
		return append(changed, rate)
	}
	changed[index] = rate
	return changed
}

// Fingerprint differs for lists that differ.
func (rates Rates) Fingerprint() string {
	sum := fnv.New64a()
	for _, r := range rates {
		start, end := r.bounds()
		_, _ = fmt.Fprintln(sum, r.PriceInCents, r.Members, r.TierIDs, r.DaysOfWeek, start, end, r.From, r.To) // A hash takes every write.
	}
	return strconv.FormatUint(sum.Sum64(), 36)
}

// Clocks are midnight and the times of day at which a rate begins or ends, in order.
func (rates Rates) Clocks() []span.TimeOfDay {
	clocks := []span.TimeOfDay{0}
	for _, r := range rates {
		start, end := r.bounds()
		clocks = append(clocks, start, end%span.EndOfDay)
	}
	slices.Sort(clocks)
	return slices.Compact(clocks)
}

// Unreachable lists the rates that can never match from today on: earlier ones take all their cases, or their season is
// over. A match can change only where a rate begins or ends, so it is enough to try those moments.
func (rates Rates) Unreachable(today span.Date) (indexes []int) {
	holders := [][]uuid.UUID{nil, {uuid.Nil}} // a visitor, and a member of a type that no rate names
	days, clocks := []span.Date{today}, rates.Clocks()
	for _, r := range rates {
		for _, id := range r.TierIDs {
			if !slices.ContainsFunc(holders, func(held []uuid.UUID) bool { return slices.Contains(held, id) }) {
				holders = append(holders, []uuid.UUID{id})
			}
		}
		days = append(days, max(today, r.From), max(today, r.To.AddDays(1)))
	}
	slices.Sort(days)
	days = slices.Compact(days)
	matched := map[int]bool{}
	for _, first := range days {
		for offset := range 7 {
			for _, clock := range clocks {
				for _, tierIDs := range holders {
					matched[rates.Match(tierIDs, first.AddDays(offset).UTC().Add(clock.Duration()))] = true
				}
			}
		}
	}
	for i := range rates {
		if !matched[i] {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// Checked checks one rate against the club's membership types. Its paths begin with prefix.
func (r Rate) Checked(check *fault.Check, prefix, currency string, clubsTierIDs []uuid.UUID) Rate {
	check.Amount(prefix+"price_in_cents", r.PriceInCents, 0, fault.MaxAmount, currency)
	r.TierIDs = KnownIDs(check, prefix+"tier_ids", r.TierIDs, clubsTierIDs, i18n.T("membership.unknown_tier"))
	r.Hours = r.Hours.Checked(check, prefix)
	if !r.To.IsZero() && r.To < r.From {
		check.Fail(prefix+"to", i18n.T("event.ends_before_start"))
	}
	return r
}

// KnownIDs refuses an id that is not among the known ones, and drops repeats.
func KnownIDs(check *fault.Check, path string, ids, known []uuid.UUID, refusal i18n.Text) []uuid.UUID {
	kept := []uuid.UUID{}
	for _, id := range ids {
		if !slices.Contains(known, id) {
			check.Fail(path, refusal)
		} else if !slices.Contains(kept, id) {
			kept = append(kept, id)
		}
	}
	return kept
}

// Tariff is a product's prices for one buyer. The order of a hire keeps it, so that another length is priced as it was sold.
type Tariff struct {
	Base  int64
	Rates Rates // only the buyer's, and with no condition on who they are
}

// For leaves the rates of somebody who holds these membership types.
func (rates Rates) For(tierIDs []uuid.UUID) (theirs Rates) {
	for _, r := range rates {
		if r.isFor(tierIDs) {
			r.Members, r.TierIDs = false, nil
			theirs = append(theirs, r)
		}
	}
	return theirs
}

// At takes a time in the club's zone.
func (t Tariff) At(local time.Time) int64 {
	if i := t.Rates.Match(nil, local); i >= 0 {
		return t.Rates[i].PriceInCents
	}
	return t.Base
}

// stretch is a part of a hire that has one hourly price.
type stretch struct {
	span.Span
	hourly, amount int64
}

// stretches price a hire minute by minute. The running total is what is rounded, so their amounts add up to a sum that
// has been rounded once.
func (t Tariff) stretches(hire span.Span, zone *time.Location) (all []stretch) {
	var sixtieths, rounded int64
	for at := hire.Start.In(zone); at.Before(hire.End); at = at.Add(time.Minute) {
		hourly := t.At(at)
		if len(all) == 0 || all[len(all)-1].hourly != hourly {
			all = append(all, stretch{Span: span.Span{Start: at}, hourly: hourly})
		}
		sixtieths += hourly
		last, total := &all[len(all)-1], (sixtieths+30)/60
		last.End = at.Add(time.Minute)
		last.amount += total - rounded
		rounded = total
	}
	return all
}

// Hire is the price of a hire.
func (t Tariff) Hire(hire span.Span, zone *time.Location) (amount int64) {
	for _, part := range t.stretches(hire, zone) {
		amount += part.amount
	}
	return amount
}
