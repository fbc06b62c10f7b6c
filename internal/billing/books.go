package billing

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/google/uuid"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/order"
	"dayloom/internal/span"
)

// BookSettings are what a club prints on its bills and receipts, and the tax in its fees.
type BookSettings struct {
	LegalName     string        `json:"legal_name"`
	TaxID         string        `json:"tax_id"`
	LegalAddress  string        `json:"legal_address"`
	BankDetails   string        `json:"bank_details"`
	FeeTaxPercent order.Percent `json:"fee_tax_percent"`
}

func (s *Service) BookSettings(ctx context.Context, actor club.Actor) (BookSettings, error) {
	if err := actor.Require(club.Owner); err != nil {
		return BookSettings{}, err
	}
	return s.bookSettings(ctx, actor.Club.ID)
}

func (s *Service) bookSettings(ctx context.Context, clubID uuid.UUID) (BookSettings, error) {
	row, err := s.db.BookSettingsGet(ctx, clubID)
	if err != nil && !db.NoRows(err) {
		return BookSettings{}, fault.During("read the club's legal details", err)
	}
	return BookSettings{row.LegalName, row.TaxID, row.LegalAddress, row.BankDetails, order.Percent(row.FeeTaxPercent)}, nil
}

// SaveBookSettings is for the owner alone, because the bank details say where the members' money goes.
func (s *Service) SaveBookSettings(ctx context.Context, actor club.Actor, in BookSettings) (BookSettings, error) {
	if err := actor.Require(club.Owner); err != nil {
		return in, err
	}
	var check fault.Check
	row := sqlc.BookSettingsUpsertParams{
		ClubID:        actor.Club.ID,
		LegalName:     check.OptionalLine("legal_name", in.LegalName, 200),
		TaxID:         check.OptionalLine("tax_id", in.TaxID, 100),
		LegalAddress:  check.Paragraphs("legal_address", in.LegalAddress, 500),
		BankDetails:   check.Paragraphs("bank_details", in.BankDetails, 500),
		FeeTaxPercent: in.FeeTaxPercent.Check(&check, "fee_tax_percent"),
	}
	if err := check.Err(); err != nil {
		return in, err
	}
	before, err := s.bookSettings(ctx, actor.Club.ID)
	if err != nil {
		return in, err
	}
	err = s.db.InTx(ctx, func(tx *db.Tx) error {
		if err := actor.Record(ctx, tx, booksEntry(before, row)); err != nil {
			return err
		}
		return tx.BookSettingsUpsert(ctx, row)
	})
	if err != nil {
		return in, fault.During("store the club's legal details", err)
	}
	return s.bookSettings(ctx, actor.Club.ID)
}

// Entries lists the movements of money of orders that the caller has been allowed to see.
func (s *Service) Entries(ctx context.Context, orderIDs ...uuid.UUID) ([]order.Entry, error) {
	entries, err := s.db.BookEntryListOfOrders(ctx, orderIDs)
	return entries, fault.During("list the receipts", err)
}

func (s *Service) addBooks(ctx context.Context, r *Receipt) (err error) {
	if r.Amount == 0 {
		return nil
	}
	if r.Books, err = s.bookSettings(ctx, r.ClubID); err != nil {
		return err
	}
	if r.Entries, err = s.Entries(ctx, r.ID); err != nil || r.MembershipID == nil {
		return err
	}
	bill, err := s.db.BillGetOfOrder(ctx, r.ID)
	if db.NoRows(err) {
		return nil
	}
	r.Bill = &span.Span{Start: bill.StartsAt, End: bill.EndsAt}
	return fault.During("read the bill", err)
}

// Payment is the entry of the order's payment, which has the receipt's number. It is false until money has come in.
func (r Receipt) Payment() (order.Entry, bool) {
	at := slices.IndexFunc(r.Entries, func(e order.Entry) bool { return e.Kind == order.PaymentEntry })
	if at < 0 {
		return order.Entry{}, false
	}
	return r.Entries[at], true
}

// Issuer is the club's legal details as they were at the payment, or today's if it had none then.
func (r Receipt) Issuer() string {
	payment, _ := r.Payment()
	lines := slices.DeleteFunc([]string{r.Books.LegalName, r.Books.TaxID, r.Books.LegalAddress}, fault.IsBlank)
	return cmp.Or(payment.Issuer, strings.Join(lines, "\n"))
}
