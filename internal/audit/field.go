package audit

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"dayloom/db/sqlc"
	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

// Field is one thing that changed. From and To are both empty where the values are private or too long to show.
type Field struct {
	Name string `json:"name"`
	From string `json:"from"`
	To   string `json:"to"`
}

type Fields []Field

// FieldsOf reads those of a stored entry.
func FieldsOf(entry sqlc.AuditEntry) (fields Fields, err error) {
	err = json.Unmarshal(entry.Fields, &fields)
	return fields, fault.During("read what was changed", err)
}

// Note adds a field without its values, if it has changed and is not there yet.
func (f *Fields) Note(name string, hasChanged bool) {
	if hasChanged && !slices.Contains(*f, Field{Name: name}) {
		*f = append(*f, Field{Name: name})
	}
}

// Compare adds a field with its values, if they differ.
func (f *Fields) Compare(name, from, to string) {
	if from != to {
		*f = append(*f, Field{name, from, to})
	}
}

// Switch is Compare for what is on or off.
func (f *Fields) Switch(name string, from, to bool) {
	f.Compare(name, strconv.FormatBool(from), strconv.FormatBool(to))
}

// Count is Compare for a number that may be unset.
func (f *Fields) Count(name string, from, to *int) {
	text := func(number *int) string {
		if number == nil {
			return ""
		}
		return strconv.Itoa(*number)
	}
	f.Compare(name, text(from), text(to))
}

// Role is the fields of a change of role. The role of somebody outside the club is empty.
func Role(from, to sqlc.Role) (fields Fields) {
	fields.Compare("role", string(from), string(to))
	return fields
}

// Money is a value of amounts in minor units, such as "600 eur, 800 eur". It is put into words only when it is read.
func Money(currency string, amounts ...int64) string {
	if currency == "" { // The thing did not exist yet.
		return ""
	}
	texts := make([]string, len(amounts))
	for i, amount := range amounts {
		texts[i] = fmt.Sprint(amount, " ", currency)
	}
	return strings.Join(texts, ", ")
}

// Describe gives a line such as "Price: $10.00 → $12.00".
func (f Field) Describe(l *i18n.Locale) string {
	label := l.T("audit_field." + f.Name)
	switch {
	case f.From == "" && f.To == "":
		return label
	case f.From == "":
		return label + ": " + f.word(l, f.To)
	}
	return label + ": " + f.word(l, f.From) + " → " + f.word(l, f.To)
}

func (f Field) word(l *i18n.Locale, value string) string {
	if value == "" {
		return l.T("audit.none")
	}
	switch f.Name {
	case "role":
		return l.T("role." + value)
	case "per":
		return l.T("per." + value)
	case "provider":
		return l.T("audit_provider." + value)
	case "is_active", "free_checkout", "requires_second_factor":
		if value == "true" {
			return l.T("common.yes")
		}
		return l.T("common.no")
	case "price", "rates", "guest_fee", "late_cancel_fee", "no_show_fee":
		return wordMoney(l, value)
	}
	return value
}

func wordMoney(l *i18n.Locale, value string) string {
	amounts := strings.Split(value, ", ")
	for i, text := range amounts {
		number, currency, _ := strings.Cut(text, " ")
		if amount, err := strconv.ParseInt(number, 10, 64); err == nil {
			amounts[i] = l.Money(amount, currency)
		}
	}
	return strings.Join(amounts, " / ")
}
