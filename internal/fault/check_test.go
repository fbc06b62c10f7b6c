package fault

import "testing"

func TestALineMustShowSomething(t *testing.T) {
	for _, blank := range []string{
		"\u200b", "\u200b \u200d\u2060", "\ufeff", "\u00ad", "\u3164", "\u115f\u1160", "\uffa0", "\u2800", "\u202e", "\ufe0f", "\u0301",
		"\u034f", "\u180e", "\U000e0041", "\u00a0\u3000",
	} {
		var check Check
		check.Line("name", blank, 100)
		if optional := check.OptionalLine("note", blank, 100); !check.Failed("name") || optional != "" {
			t.Errorf("%+q passed", blank)
		}
	}
	for typed, want := range map[string]string{
		"\u200b Ana\ufeff": "Ana", "김": "김", "❤\ufe0f": "❤\ufe0f", "👩\u200d💻": "👩\u200d💻", "می\u200cخ": "می\u200cخ", "-": "-",
	} {
		var check Check
		if got := check.Line("name", typed, 100); got != want || check.Err() != nil {
			t.Errorf("%+q: got %+q, %v", typed, got, check.Err())
		}
	}
}
