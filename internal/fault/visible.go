package fault

import (
	"strings"
	"unicode"
)

// IsBlank reports whether text would show as nothing at all.
func IsBlank(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !IsInvisible(r) && !unicode.IsMark(r) })
}

// IsInvisible is true of spaces, of formatting marks, and of the letters and symbols that are drawn empty, such as the
// Hangul filler.
func IsInvisible(r rune) bool {
	const brailleBlank, objectReplacement, nullNotehead = '\u2800', '\ufffc', '\U0001d159'
	return unicode.In(r, unicode.White_Space, unicode.Cc, unicode.Cf, unicode.Other_Default_Ignorable_Code_Point) ||
		r == brailleBlank || r == objectReplacement || r == nullNotehead
}

// trimPadding removes the spaces at both ends, with the invisible ones that pasting brings along. Other invisible marks
// stay, because some words and emoji end in one.
func trimPadding(text string) string {
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune("\u200b\u2060\ufeff\u3164", r)
	})
}
