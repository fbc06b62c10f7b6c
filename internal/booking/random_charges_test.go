package booking_test

import (
	"fmt"
	"slices"
	"time"
)

// chargeModel keeps its own books: what each person should be charged, going by the terms on the day of each sale.
type chargeModel struct {
	sales []*modelSale
}

type modelSale struct {
	place  placeRow
	what   string // the same for the same person and place, when it is booked again
	soldAt time.Time
	terms  dateRow
	unit   string // a currency, or "credits"
	price  int
	dates  int // how many were sold

	charge      int // what should be paid or owed now
	freeUntil   time.Time
	endedAt     time.Time
	isForfeited bool
}

func (m *chargeModel) follow(s step) {
	for _, sale := range m.sales {
		if sale.place.ID == s.forgiven {
			sale.charge = max(0, sale.charge-s.forgivenBy)
		}
		sale.follow(s)
	}
	for _, place := range s.after.places {
		if place.isHeld() && !s.before.place(place.ID).isHeld() {
			m.sell(s, place)
		}
	}
}

func (m *chargeModel) sell(s step, place placeRow) {
	dates := slices.DeleteFunc(s.after.datesOf(place), func(d dateRow) bool { return !d.isOn() || !d.Start.After(s.after.now) })
	terms := dates[0]
	if place.isLeague() && s.bookedDate != "" { // Its parts may have different terms, and the date that was asked for decides.
		terms = s.after.date(s.bookedDate)
	}
	what := fmt.Sprint(place.UserID, place.RootID, place.DateID)
	if terms.IsHire {
		what = fmt.Sprint(place.UserID, terms.Courts, terms.Start, terms.End)
	}
	for _, earlier := range m.sales {
		if earlier.what == what && earlier.isForfeited && earlier.charge > 0 { // One place is owed once.
			earlier.place, earlier.isForfeited, earlier.endedAt = place, false, time.Time{}
			earlier.returnLostDates(s)
			return
		}
	}
	sale := &modelSale{place: place, what: what, soldAt: s.after.now, terms: terms, dates: len(dates), unit: terms.Currency, price: terms.Price}
	switch {
	case terms.IsHire:
		sale.price = sale.hirePrice(terms)
	case terms.Credits > 0 && s.before.person(place.UserID).Credits >= terms.Credits:
		sale.unit, sale.price = "credits", terms.Credits
	}
	sale.charge = sale.price
	m.sales = append(m.sales, sale)
}

func (sale *modelSale) hirePrice(d dateRow) int {
	return sale.terms.Price * int(d.End.Sub(d.Start).Minutes()) / 60
}

func (sale *modelSale) follow(s step) {
	was, is := s.before.place(sale.place.ID), s.after.place(sale.place.ID)
	if was.isHeld() {
		sale.followDates(s)
	}
	hasEnded := was.isHeld() && !is.isHeld()
	if hasEnded {
		sale.end(s)
	}
	// An order that goes to a new booking of the same place leaves the old one owing nothing, but has not been paid.
	isBookedAgain := slices.ContainsFunc(s.after.places, func(p placeRow) bool {
		return p.UserID == was.UserID && p.RootID == was.RootID && p.isHeld() && !s.before.place(p.ID).isHeld()
	})
	wasJustPaid := was.IsDue && !is.IsDue && !isBookedAgain
	if is.isHeld() || hasEnded && !sale.isForfeited || wasJustPaid {
		sale.returnLostDates(s)
	}
}

func (sale *modelSale) followDates(s step) {
	isFirstChange := true
	for _, was := range s.before.datesOf(sale.place) {
		is := s.after.date(was.ID)
		switch {
		case !was.isOn():
		case !is.isOn():
			isLetGo := was.IsHire && (s.actor == sale.place.UserID || s.isRemoval()) // The hire ends because its place does.
			if !sale.place.isLeague() && was.End.After(s.after.now) && !isLetGo {
				sale.charge = 0
			}
		case !is.isAsBefore(was):
			if is.IsHire {
				sale.charge = max(0, sale.charge+sale.hirePrice(is)-sale.hirePrice(was))
			}
			// A league can be left free until the first date that a change concerns.
			if !sale.place.isLeague() || isFirstChange && is.Start.After(sale.freeUntil) {
				sale.freeUntil = is.Start
			}
			isFirstChange = isFirstChange && !is.Start.After(s.after.now)
		}
	}
}

func (sale *modelSale) end(s step) {
	now, dates := s.after.now, s.before.datesOf(sale.place)
	first := find(dates, dateRow.isOn)
	next := find(dates, func(d dateRow) bool { return d.isOn() && d.Start.After(now) })
	deadline := first.Start.Add(-time.Duration(sale.terms.FreeCancelMin) * time.Minute)
	isLate := !now.Before(deadline) && !now.Before(sale.freeUntil) && !next.HasNoCoach
	isOwnChoice := s.actor == sale.place.UserID
	wasUsed := s.isRemoval() && s.before.place(sale.place.ID).IsMarked && !sale.place.isLeague()
	sale.endedAt = now
	switch {
	case isLate && (isOwnChoice || wasUsed):
		sale.isForfeited = true
	case !sale.place.isLeague() || isOwnChoice && sale.freeUntil.IsZero():
		sale.charge = 0
	}
}

// returnLostDates charges a league for the share of its dates that the buyer has had or can still have. An order that is
// due keeps its price until it is paid.
func (sale *modelSale) returnLostDates(s step) {
	if !sale.place.isLeague() {
		return
	}
	var kept int
	for _, d := range s.after.datesOf(sale.place) {
		wentAhead := d.isOn() || !d.CancelledAt.Before(d.End)
		wasTheirs := d.Start.After(sale.soldAt) && (sale.endedAt.IsZero() || sale.isForfeited || !d.Start.After(sale.endedAt))
		if wentAhead && wasTheirs {
			kept++
		}
	}
	if kept == 0 || !s.after.place(sale.place.ID).IsDue {
		sale.charge = min(sale.charge, sale.price-sale.price*(sale.dates-kept)/sale.dates)
	}
}

// check compares the two sets of books, place by place. Deleted accounts are in neither.
func (m *chargeModel) check(s step) {
	for _, place := range s.after.places {
		var want, got string
		if sale := find(m.sales, func(sale *modelSale) bool { return sale.place.ID == place.ID }); sale != nil && sale.charge > 0 {
			want = fmt.Sprint(sale.charge, " ", sale.unit)
		}
		if place.Money != 0 {
			got = fmt.Sprint(place.Money, " ", place.Currencies)
		}
		if place.Credits != 0 {
			got += fmt.Sprint(place.Credits, " credits")
		}
		if got != want {
			title := s.after.datesOf(place)[0].Title
			s.T.Errorf("%s is charged %q for a %s place in %s, want %q", s.after.person(place.UserID).Name, got, place.Status, title, want)
		}
	}
}

// checkReturnedCredits is for the credits that have come back through no choice of their holder's.
func checkReturnedCredits(s step) {
	for _, place := range s.after.places {
		hasReturned := place.Credits < s.before.place(place.ID).Credits && place.ReturnedUntil != nil
		if hasReturned && s.actor != place.UserID && place.ReturnedUntil.Before(s.after.now.Add(30*24*time.Hour)) {
			s.T.Errorf("%s got back credits that last only until %v", s.after.person(place.UserID).Name, place.ReturnedUntil)
		}
	}
}
