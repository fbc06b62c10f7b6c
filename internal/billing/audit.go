package billing

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"

	"dayloom/db/sqlc"
	"dayloom/internal/audit"
	"dayloom/internal/club"
	"dayloom/internal/fault"
	"dayloom/internal/membership"
	"dayloom/internal/order"
)

// productEntry says what saving a product changed. A new one has no name before.
func productEntry(before, after Product) audit.Entry {
	entry := audit.Entry{Action: audit.ProductChanged, Subject: after.Name}
	fields := &entry.Fields
	fields.Compare("price", audit.Money(before.Currency, before.PriceInCents), audit.Money(after.Currency, after.PriceInCents))
	ratesBefore, ratesAfter := rateAmounts(before), rateAmounts(after)
	fields.Compare("rates", ratesBefore, ratesAfter)
	if before.Name == "" {
		entry.Action = audit.ProductAdded
		return entry
	}
	fields.Note("rate_conditions", ratesBefore == ratesAfter && !isStoredAlike(before.Rates, after.Rates))
	if before.GuestFeeInCents != after.GuestFeeInCents {
		fields.Compare("guest_fee", audit.Money(before.Currency, before.GuestFeeInCents), audit.Money(after.Currency, after.GuestFeeInCents))
	}
	fields.Compare("name", before.Name, after.Name)
	fields.Compare("credits", strconv.Itoa(before.Credits), strconv.Itoa(after.Credits))
	fields.Compare("tax", percent(before.TaxPercent), percent(after.TaxPercent))
	fields.Switch("is_active", before.IsActive, after.IsActive)
	hasOtherTerms := before.ValidityDays != after.ValidityDays || before.OncePerPerson != after.OncePerPerson ||
		before.CoversDependants != after.CoversDependants || before.IsProRata != after.IsProRata
	fields.Note("terms", hasOtherTerms || !isStoredAlike(before.RefundScale, after.RefundScale))
	return entry
}

func rateAmounts(p Product) string {
	amounts := make([]int64, len(p.Rates))
	for i, rate := range p.Rates {
		amounts[i] = rate.PriceInCents
	}
	return audit.Money(p.Currency, amounts...)
}

// tierEntry is productEntry for a membership type.
func tierEntry(before, after membership.Tier) audit.Entry {
	entry := audit.Entry{Action: audit.TierChanged, Subject: after.Name}
	fields := &entry.Fields
	fields.Compare("price", audit.Money(before.Currency, before.PriceInCents), audit.Money(after.Currency, after.PriceInCents))
	if before.Name == "" {
		entry.Action = audit.TierAdded
		return entry
	}
	fields.Compare("name", before.Name, after.Name)
	fields.Compare("credits", strconv.Itoa(before.CreditsPerMonth), strconv.Itoa(after.CreditsPerMonth))
	fields.Compare("tax", percent(before.TaxPercent), percent(after.TaxPercent))
	fields.Switch("is_active", before.IsActive, after.IsActive)
	fields.Note("includes", !isStoredAlike(before.Includes, after.Includes) || before.CoversDependants != after.CoversDependants)
	hasOtherTerms := before.YearStartsOn != after.YearStartsOn || before.FirstPeriod != after.FirstPeriod ||
		before.BillDaysAhead != after.BillDaysAhead || before.GraceDays != after.GraceDays || before.OnlyStaffPause != after.OnlyStaffPause
	fields.Note("terms", hasOtherTerms || !isStoredAlike(before.RefundScale, after.RefundScale))
	return entry
}

// paymentEntry says of a secret only that it was given anew.
func paymentEntry(before club.Club, in SettingsInput) audit.Entry {
	entry := audit.Entry{Action: audit.PaymentChanged}
	fields := &entry.Fields
	fields.Compare("provider", string(before.PaymentProvider), string(in.Provider))
	fields.Note("access_token", order.IsOnline(in.Provider) && !fault.IsBlank(in.AccessToken))
	fields.Note("webhook_secret", order.IsOnline(in.Provider) && !fault.IsBlank(in.WebhookSecret))
	fields.Switch("free_checkout", before.FreeCheckout, in.FreeCheckout)
	fields.Compare("hold_min", strconv.Itoa(before.HoldMin), strconv.Itoa(in.HoldMin))
	return entry
}

func booksEntry(before BookSettings, after sqlc.BookSettingsUpsertParams) audit.Entry {
	entry := audit.Entry{Action: audit.PaymentChanged}
	fields := &entry.Fields
	fields.Note("bank_details", before.BankDetails != after.BankDetails)
	fields.Note("legal_details", before.LegalName != after.LegalName || before.TaxID != after.TaxID || before.LegalAddress != after.LegalAddress)
	fields.Compare("tax", percent(float64(before.FeeTaxPercent)), percent(after.FeeTaxPercent))
	return entry
}

func percent(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) + "%" }

// isStoredAlike compares lists by their JSON, in which an empty list within an item is the same as none.
func isStoredAlike[T any](a, b []T) bool {
	return slices.EqualFunc(a, b, func(first, second T) bool {
		firstJSON, firstErr := json.Marshal(first)
		secondJSON, secondErr := json.Marshal(second)
		return firstErr == nil && secondErr == nil && bytes.Equal(firstJSON, secondJSON)
	})
}
