package billing

import (
	"context"
	"slices"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/calendar"
	"dayloom/internal/club"
	"dayloom/internal/credit"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
	"dayloom/internal/membership"
	"dayloom/internal/order"
	"dayloom/internal/pricing"
)

type (
	Product  = sqlc.Product
	Category = sqlc.ProductCategory
)

const (
	CalendarEvent   = sqlc.ProductCategoryCALENDAREVENT
	CoachingSlot    = sqlc.ProductCategoryCOACHINGSLOT
	CoachingSession = sqlc.ProductCategoryCOACHINGSESSION
	CreditPack      = sqlc.ProductCategoryCREDITPACK

	defaultValidityDays = 365
)

// CategoriesFor are those in which the actor may make products.
func CategoriesFor(actor club.Actor) []Category {
	if actor.Is(club.Staff) {
		return []Category{CalendarEvent, CreditPack, CoachingSlot, CoachingSession}
	}
	return []Category{CoachingSlot, CoachingSession}
}

// MayEdit lets staff change any product, and coaches their own.
func MayEdit(actor club.Actor, p Product) bool {
	return actor.Is(club.Staff) || calendar.Coaches(actor, p.CreatedBy) && slices.Contains(CategoriesFor(actor), p.Category)
}

type ProductInput struct {
	Category     Category `json:"category"`
	Name         string   `json:"name"`
	Description  string   `json:"description"`
	PriceInCents int64    `json:"price_in_cents"`
	Currency     string   `json:"currency"`
	Credits      int      `json:"credits"`       // a pack's size
	ValidityDays int      `json:"validity_days"` // how long a pack's credits last
	IsActive     bool     `json:"is_active"`

	Rates            pricing.Rates `json:"rates"`
	GuestFeeInCents  int64         `json:"guest_fee_in_cents"` // for each guest on a hire
	OncePerPerson    bool          `json:"once_per_person"`
	CoversDependants bool          `json:"covers_dependants"` // a pack's credits
	IsProRata        bool          `json:"is_pro_rata"`       // a course that has begun costs the share of its remaining dates
	RefundScale      pricing.Scale `json:"refund_scale"`      // for withdrawing from a course
	TaxPercent       order.Percent `json:"tax_percent"`
}

func NewProductInput() ProductInput {
	return ProductInput{Credits: 1, ValidityDays: defaultValidityDays, IsActive: true}
}

func ProductInputOf(p Product) ProductInput {
	return ProductInput{
		Category: p.Category, Name: p.Name, Description: p.Description, PriceInCents: p.PriceInCents, Currency: p.Currency,
		Credits: p.Credits, ValidityDays: p.ValidityDays, IsActive: p.IsActive,
		Rates: append(pricing.Rates{}, p.Rates...), GuestFeeInCents: p.GuestFeeInCents, OncePerPerson: p.OncePerPerson,
		CoversDependants: p.CoversDependants, IsProRata: p.IsProRata, RefundScale: append(pricing.Scale{}, p.RefundScale...),
		TaxPercent: order.Percent(p.TaxPercent),
	}
}

// Products leaves out those that are no longer sold, except for whoever may edit them.
func (s *Service) Products(ctx context.Context, actor club.Actor) ([]Product, error) {
	products, err := s.db.ProductList(ctx, actor.Club.ID)
	if err != nil {
		return nil, fault.During("list the products", err)
	}
	team, err := club.Team(ctx, s.db.Queries, actor.Club.ID)
	for i := range products {
		products[i].IsActive = products[i].IsActive && !HasNoCoach(products[i], team)
	}
	isHidden := func(p Product) bool { return !p.IsActive && !MayEdit(actor, p) }
	return slices.DeleteFunc(products, isHidden), fault.During("list the coaches", err)
}

// EditableProduct finds a product for whoever may change it.
func (s *Service) EditableProduct(ctx context.Context, actor club.Actor, id uuid.UUID) (Product, error) {
	return editableProduct(ctx, s.db.Queries, actor, id)
}

func editableProduct(ctx context.Context, q *sqlc.Queries, actor club.Actor, id uuid.UUID) (Product, error) {
	product, err := db.Found(q.ProductGet(ctx, actor.Club.ID, id))
	if err == nil && !MayEdit(actor, product) {
		return Product{}, fault.ErrForbidden
	}
	return product, err
}

// SaveProduct creates one when id is uuid.Nil. Orders keep the price at which they were made.
func (s *Service) SaveProduct(ctx context.Context, actor club.Actor, id uuid.UUID, in ProductInput) (Product, error) {
	if err := actor.Require(club.Coach); err != nil {
		return Product{}, err
	}
	return db.Get(ctx, s.db, func(tx *db.Tx) (product Product, err error) {
		var check fault.Check
		product = Product{ID: db.NewID(), ClubID: actor.Club.ID, Category: in.Category, CreatedBy: &actor.User.ID}
		if id != uuid.Nil {
			if product, err = editableProduct(ctx, tx.Queries, actor, id); err != nil {
				return Product{}, err
			}
		}
		if fault.OneOf(&check, "category", in.Category, CategoriesFor(actor)...) != product.Category {
			check.Fail("category", i18n.T("product.fixed_once_made"))
		}
		stored := product
		in.fill(&product, actor.Club, &check)
		if err := s.fillRates(ctx, tx, actor.Club, in, &product, &check); err != nil {
			return Product{}, err
		}
		checkCurrencyChange(&check, stored, product)
		if product.IsActive {
			s.checkMinimum(&check, "price_in_cents", actor.Club, product.PriceInCents, product.Currency)
		}
		if err := check.Err(); err != nil {
			return Product{}, err
		}
		if err := tx.ProductUpsert(ctx, sqlc.ProductUpsertParams(product)); err != nil {
			return Product{}, fault.During("store the product", err)
		}
		if err := actor.Record(ctx, tx, productEntry(stored, product)); err != nil {
			return Product{}, err
		}
		return product, syncLater(ctx, tx, actor.Club, product.ID)
	})
}

func (in ProductInput) fill(p *Product, c club.Club, check *fault.Check) {
	p.Name, p.Description = check.Line("name", in.Name, 200), check.Paragraphs("description", in.Description, 2000)
	p.Currency, p.IsActive = order.PriceCurrency(check, in.Currency, p.Currency, c.Currency), in.IsActive
	p.PriceInCents = check.Amount("price_in_cents", in.PriceInCents, 0, fault.MaxAmount, p.Currency)
	p.GuestFeeInCents = check.Amount("guest_fee_in_cents", in.GuestFeeInCents, 0, fault.MaxAmount, p.Currency)
	p.OncePerPerson, p.CoversDependants, p.IsProRata = in.OncePerPerson, in.CoversDependants, in.IsProRata
	p.RefundScale = in.RefundScale.Checked(check)
	p.TaxPercent = in.TaxPercent.Check(check, "tax_percent")
	if p.Category == CreditPack {
		p.Credits, p.ValidityDays = check.Between("credits", in.Credits, 1, credit.MaxAmount), check.Between("validity_days", in.ValidityDays, 1, 3660)
	}
}

// checkMinimum refuses now a price that the provider would refuse at the checkout.
func (s *Service) checkMinimum(check *fault.Check, path string, c club.Club, price int64, currency string) {
	if !order.IsOnline(c.PaymentProvider) || price <= 0 {
		return
	}
	if least := s.client(c.PaymentProvider, "", "").MinimumAmount(currency); price < least {
		check.Fail(path, func(l *i18n.Locale) string { return l.T("product.below_minimum", "amount", l.Money(least, currency)) })
	}
}

// SaveTier creates one when id is uuid.Nil.
func (s *Service) SaveTier(ctx context.Context, actor club.Actor, id uuid.UUID, in membership.TierInput) (membership.Tier, error) {
	return db.Get(ctx, s.db, func(tx *db.Tx) (membership.Tier, error) {
		stored, err := tx.TierGet(ctx, actor.Club.ID, id)
		if err != nil && !db.NoRows(err) {
			return stored, fault.During("read the membership type", err)
		}
		tier, err := membership.SaveTier(ctx, tx, actor, id, in)
		if err != nil {
			return tier, fault.During("store the membership type", err)
		}
		var check fault.Check
		if tier.IsActive {
			s.checkMinimum(&check, "price_in_cents", actor.Club, tier.PriceInCents, tier.Currency)
		}
		if err := check.Err(); err != nil {
			return tier, err
		}
		if err := actor.Record(ctx, tx, tierEntry(stored, tier)); err != nil {
			return tier, err
		}
		return tier, syncLater(ctx, tx, actor.Club, tier.ID)
	})
}
