package booking

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/membership"
	"dayloom/internal/pricing"
)

// HirePrices quotes one person's hires on one day without reading anything more. A booking's own quote may be lower, if
// they have already paid for the same time by cancelling it late.
type HirePrices struct {
	currency string
	calendar pricing.Calendar
	steps    []time.Time
	held     [][]pricing.Held // at each step; nil if no membership changes a price
	uses     []pricing.Use
}

// HirePrices is for uuid.Nil if the reader is a visitor. The caller answers for whether they may act for the person.
func (s *Service) HirePrices(ctx context.Context, c club.Club, userID uuid.UUID, day *calendar.CourtDay) (HirePrices, error) {
	prices := HirePrices{currency: c.Currency, calendar: club.Calendar(c)}
	var products []*sqlc.Product
	for _, court := range day.Courts {
		product := court.Product
		if product != nil && !slices.Contains(products, product) && (c.HasIncludes || slices.ContainsFunc(product.Rates, pricing.Rate.IsForMembers)) {
			products = append(products, product)
		}
	}
	if userID == uuid.Nil || len(products) == 0 {
		return prices, nil
	}
	if prices.steps = day.Steps(); len(prices.steps) == 0 {
		return prices, nil
	}
	var err error
	prices.held, err = heldAtEach(prices.steps, func(at time.Time) ([]pricing.Held, error) {
		held, err := membership.InForce(ctx, s.db.Queries, c.ID, at, userID)
		return held[userID], err
	})
	if err != nil {
		return prices, err
	}
	memberships := slices.Concat(prices.held[0], prices.held[len(prices.held)-1])
	for _, product := range products {
		item := pricing.Item{Product: new(PriceOf(*product)), Start: prices.steps[0], Calendar: prices.calendar}
		uses, err := membership.UsesFor(ctx, s.db.Queries, memberships, item, s.db.Now())
		if err != nil {
			return prices, err
		}
		prices.addUses(uses)
	}
	return prices, nil
}

// addUses leaves out those of a membership whose uses have been read for another product.
func (p *HirePrices) addUses(uses []pricing.Use) {
	known := p.uses
	for _, use := range uses {
		if !slices.ContainsFunc(known, func(other pricing.Use) bool { return other.MembershipID == use.MembershipID }) {
			p.uses = append(p.uses, use)
		}
	}
}

// heldAtEach reads the memberships at the first and the last time. Only on a day when one begins or ends do those differ,
// and then it finds the moment by halving.
func heldAtEach(times []time.Time, read func(time.Time) ([]pricing.Held, error)) ([][]pricing.Held, error) {
	held := make([][]pricing.Held, len(times))
	var err error
	if held[0], err = read(times[0]); err != nil {
		return nil, err
	}
	last := len(times) - 1
	if held[last], err = read(times[last]); err != nil {
		return nil, err
	}
	var fill func(from, to int) error
	fill = func(from, to int) (err error) {
		if to-from < 2 || reflect.DeepEqual(held[from], held[to]) {
			for i := from + 1; i < to; i++ {
				held[i] = held[from]
			}
			return nil
		}
		middle := (from + to) / 2
		if held[middle], err = read(times[middle]); err != nil {
			return err
		}
		return errors.Join(fill(from, middle), fill(middle, to))
	}
	return held, fill(0, last)
}

// Quote is for a hire without guests, from one of the court's steps.
func (p *HirePrices) Quote(court *calendar.Court, start time.Time, minutes int) pricing.Result {
	item := pricing.Item{Title: court.Title, Currency: p.currency, Start: start, Calendar: p.calendar, HireMinutes: minutes}
	if court.Product != nil {
		item.Product = new(PriceOf(*court.Product))
	}
	buyer := pricing.Buyer{Uses: p.uses}
	if at, found := slices.BinarySearchFunc(p.steps, start, time.Time.Compare); found {
		buyer.Memberships = p.held[at]
	}
	return pricing.Quote(item, buyer, pricing.Till{})
}
