package pricing

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/google/uuid"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

const (
	MaxIncludes     = 20
	maxIncludeLimit = 1000
)

// Include is some products that a membership type pays for, without limit or so many in a period.
type Include struct {
	ProductIDs []uuid.UUID `json:"product_ids"`
	Limit      *int        `json:"limit,omitempty"`
	Per        Per         `json:"per,omitempty"`
}

// Includes are the terms of one type. Where several name a product, each of their limits holds.
type Includes []Include

// Checked checks them against the products that can be included.
func (includes Includes) Checked(check *fault.Check, productIDs []uuid.UUID) Includes {
	if len(includes) > MaxIncludes {
		check.Fail("includes", i18n.N("invalid.too_many", MaxIncludes))
		return nil
	}
	var checked Includes
	for i, include := range includes {
		prefix := fmt.Sprintf("includes[%d].", i)
		if len(include.ProductIDs) == 0 {
			check.Fail(prefix+"product_ids", i18n.T("include.choose_products"))
		}
		include.ProductIDs = KnownIDs(check, prefix+"product_ids", include.ProductIDs, productIDs, i18n.T("product.unknown_price"))
		if include.Limit != nil || include.Per != "" {
			fault.OneOf(check, prefix+"per", include.Per, Periods...)
		}
		if include.Limit == nil {
			include.Per = ""
		} else {
			check.Between(prefix+"limit", *include.Limit, 1, maxIncludeLimit)
		}
		checked = append(checked, include)
	}
	return checked
}

// Allowance words the limit: "3 a week" or "Unlimited".
func (include Include) Allowance(l *i18n.Locale) string {
	if include.Limit == nil {
		return l.T("include.unlimited")
	}
	return l.T("per.each_"+string(include.Per), "amount", l.Number(*include.Limit))
}

// Held is a membership that is in force on the item's date.
type Held struct {
	ID, TierID uuid.UUID
	Name       string
	// Terms are the type's of today, and those that the period was sold with. The holder has the better of them.
	Terms []Includes
}

// Use is a place that a membership has included.
type Use struct {
	MembershipID, ProductID uuid.UUID
	At                      time.Time
}

func TierIDs(memberships []Held) []uuid.UUID {
	ids := make([]uuid.UUID, len(memberships))
	for i, m := range memberships {
		ids[i] = m.TierID
	}
	return ids
}

// Names reports whether the membership includes the product at all, and whether it does so with a limit.
func (m Held) Names(productID uuid.UUID) (isNamed, isLimited bool) {
	for _, include := range slices.Concat(m.Terms...) {
		if slices.Contains(include.ProductIDs, productID) {
			isNamed, isLimited = true, isLimited || include.Limit != nil
		}
	}
	return isNamed, isLimited
}

// Cover is what a membership has left for a product, before this booking.
type Cover struct {
	MembershipID uuid.UUID
	Name         string
	Left         int     // math.MaxInt without a limit
	Tightest     Include // the limit that leaves least
}

// Cover finds the membership that has most left for the item. It is nil if none names its product.
func (buyer Buyer) Cover(item Item) (best *Cover) {
	if item.Product == nil {
		return nil
	}
	for _, m := range buyer.Memberships {
		for _, terms := range m.Terms {
			if cover := buyer.coverUnder(m, terms, item); cover != nil && (best == nil || cover.Left > best.Left) {
				best = cover
			}
		}
	}
	return best
}

func (buyer Buyer) coverUnder(m Held, terms Includes, item Item) (cover *Cover) {
	for _, include := range terms {
		if !slices.Contains(include.ProductIDs, item.Product.ID) {
			continue
		}
		left := math.MaxInt
		if include.Limit != nil {
			left = *include.Limit - buyer.used(m.ID, include, item.Calendar.Period(include.Per, item.Start))
		}
		if cover == nil || left < cover.Left {
			cover = &Cover{MembershipID: m.ID, Name: m.Name, Left: left, Tightest: include}
		}
	}
	return cover
}

func (buyer Buyer) used(membershipID uuid.UUID, include Include, period span.Span) (count int) {
	for _, use := range buyer.Uses {
		isInPeriod := !use.At.Before(period.Start) && use.At.Before(period.End)
		if use.MembershipID == membershipID && isInPeriod && slices.Contains(include.ProductIDs, use.ProductID) {
			count++
		}
	}
	return count
}

// explain says that the place is included, or why it is not.
func (c Cover) explain(l *i18n.Locale) string {
	switch {
	case c.Tightest.Limit == nil:
		return l.T("include.included", "name", c.Name)
	case c.Left > 0:
		return l.T("include.left", "name", c.Name, "allowance", c.Tightest.Allowance(l), "left", l.Number(c.Left-1))
	}
	return l.T("include.used_up", "name", c.Name, "allowance", c.Tightest.Allowance(l))
}
