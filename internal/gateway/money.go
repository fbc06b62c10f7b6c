package gateway

import (
	"fmt"
	"strings"

	"dayloom/internal/i18n"
)

// MinorDigits is the number of decimals that ISO 4217 gives a currency, or 2 for an unknown one.
func MinorDigits(currency string) int { return i18n.MinorDigits(currency) }

// wireDigits is the number of decimals in Polar's and Stripe's amounts. Polar has no three-decimal currency.
func wireDigits(currency string) int {
	switch strings.ToLower(currency) {
	case "isk", "ugx", "iqd", "lyd":
		return 2
	case "mga":
		return 0
	}
	return MinorDigits(currency)
}

// ToWire turns our amount into a provider's. It refuses one that would have to be rounded.
func ToWire(amount int64, currency string) (int64, error) {
	wire := shift(amount, wireDigits(currency)-MinorDigits(currency))
	if FromWire(wire, currency) != amount {
		return 0, Refused(fmt.Sprintf("the amount has more decimals than can be charged in %s", strings.ToUpper(currency)))
	}
	return wire, nil
}

// FromWire turns a provider's amount into ours.
func FromWire(amount int64, currency string) int64 {
	return shift(amount, MinorDigits(currency)-wireDigits(currency))
}

func shift(amount int64, digits int) int64 {
	for range digits {
		amount *= 10
	}
	for range -digits {
		amount /= 10
	}
	return amount
}
