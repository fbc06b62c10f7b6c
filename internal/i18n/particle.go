package i18n

import (
	"strings"
	"unicode/utf8"
)

// A Korean particle has one form after a final consonant and another after a vowel. A message gives both, as in
// "{name}을(를)", and the value that fills it settles which.
var particles = []struct{ both, afterConsonant, afterVowel string }{
	{"을(를)", "을", "를"},
	{"이(가)", "이", "가"},
	{"은(는)", "은", "는"},
	{"(으)로", "으로", "로"},
}

const (
	finalsPerSyllable = 28 // in Unicode's block of Hangul syllables, of which the first is none
	finalRieul        = 8  // ㄹ takes 로, as a vowel does
)

var digitsAsRead = []rune("영일이삼사오육칠팔구")

// withParticle settles the particle at the start of rest, which follows value. After a word in another script, whose
// sound is not known, both forms stay.
func withParticle(value, rest string) string {
	last, _ := utf8.DecodeLastRuneInString(value)
	if last >= '0' && last <= '9' {
		last = digitsAsRead[last-'0']
	}
	if last < '가' || last > '힣' {
		return rest
	}
	final := (last - '가') % finalsPerSyllable
	afterQuote := strings.TrimPrefix(rest, "”")
	for _, particle := range particles {
		if tail, isNext := strings.CutPrefix(afterQuote, particle.both); isNext {
			form := particle.afterConsonant
			if final == 0 || final == finalRieul && particle.afterVowel == "로" {
				form = particle.afterVowel
			}
			return rest[:len(rest)-len(afterQuote)] + form + tail
		}
	}
	return rest
}
