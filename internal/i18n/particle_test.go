package i18n

import "testing"

func TestAParticleFollowsTheValueBeforeIt(t *testing.T) {
	const message = "“{a}”은(는) {a}을(를) {a}(으)로"
	for value, want := range map[string]string{
		Korean.Money(15000, "krw"): "“15,000원”은 15,000원을 15,000원으로",
		"요가":                       "“요가”는 요가를 요가로",
		"교실":                       "“교실”은 교실을 교실로",
		"코트 2":                     "“코트 2”는 코트 2를 코트 2로",
		"Yin":                      "“Yin”은(는) Yin을(를) Yin(으)로",
	} {
		if got := fill(message, []string{"a", value}); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
