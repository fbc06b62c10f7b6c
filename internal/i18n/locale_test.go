package i18n_test

import (
	"testing"
	"time"

	"dayloom/internal/i18n"
	"dayloom/internal/span"
)

func TestWording(t *testing.T) {
	start := time.Date(2027, 6, 21, 13, 0, 0, 0, time.UTC)
	seoul := span.Zone("Asia/Seoul")
	short, overnight := span.Span{Start: start, End: start.Add(time.Hour)}, span.Span{Start: start, End: start.Add(3 * time.Hour)}
	for want, got := range map[string]string{
		"Mon 21 Jun 2027, 22:00–23:00":                    i18n.English.When(short, false, seoul),
		"2027년 6월 21일 (월), 22:00–23:00":                   i18n.Korean.When(short, false, seoul),
		"Mon 21 Jun 2027, 22:00 – Tue 22 Jun 2027, 01:00": i18n.English.When(overnight, false, seoul),
		"lunes, 21 de junio de 2027":                      i18n.Spanish.DateLong(span.DateOf(start)),
		"20.000":                                          i18n.Spanish.Number(20000),
		"Use at most 1 character.":                        i18n.English.N("invalid.too_long", 1),
		"Use at most 2 characters.":                       i18n.English.N("invalid.too_long", 2),
		"2자 이하로 입력하세요.":                                   i18n.Korean.N("invalid.too_long", 2),
		"{last} and b":                                    i18n.English.List([]string{"{last}", "b"}),
		"ko":                                              i18n.Negotiate("fr, ko-KR;q=0.8, en;q=0.5").Code,
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
