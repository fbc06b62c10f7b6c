package availability

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"dayloom/internal/fault"
	"dayloom/internal/i18n"
)

type ExclusionType string

const (
	Vacation       ExclusionType = "vacation"
	Personal       ExclusionType = "personal"
	Holiday        ExclusionType = "holiday"
	OtherExclusion ExclusionType = "other"
)

type BlockType string

const (
	Breakfast  BlockType = "breakfast"
	Lunch      BlockType = "lunch"
	Dinner     BlockType = "dinner"
	Sleep      BlockType = "sleep"
	OtherBlock BlockType = "other"
)

// The types, in the order that a form offers them.
var (
	ExclusionTypes = []ExclusionType{Vacation, Personal, Holiday, OtherExclusion}
	BlockTypes     = []BlockType{Breakfast, Lunch, Dinner, Sleep, OtherBlock}
)

// koreanTypes is part of the API, so it does not come from the translations, which may be reworded.
var koreanTypes = map[string]string{
	"휴가": "vacation", "개인일정": "personal", "지정휴일": "holiday", "기타": "other",
	"아침식사": "breakfast", "점심식사": "lunch", "저녁식사": "dinner", "수면": "sleep",
}

func checkType[T ~string](check *fault.Check, path string, given T, allowed []T) T {
	return fault.OneOf(check, path, InEnglish(given), allowed...)
}

// InEnglish is the constant that a type names, whichever way it was written.
func InEnglish[T ~string](given T) T {
	name := strings.ToLower(norm.NFC.String(strings.TrimSpace(string(given))))
	if english, ok := koreanTypes[name]; ok {
		name = english
	}
	return T(name)
}

func (t ExclusionType) Name(l *i18n.Locale) string { return l.T("availability.type_" + string(t)) }
func (t BlockType) Name(l *i18n.Locale) string     { return l.T("availability.type_" + string(t)) }

func (t BlockType) IsMeal() bool { return t == Breakfast || t == Lunch || t == Dinner }
