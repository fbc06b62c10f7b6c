package textfile

import (
	"strings"
	"testing"

	"dayloom/internal/i18n"
)

func TestEncodingsAreRecognised(t *testing.T) {
	const korean, spanish = "이름,이메일\n홍창수,a@example.com\n김똠,b@example.com\n", "Nombre\nÁlvaro Muñoz\nÍÑIGO\n"
	for encoding, want := range map[Encoding]string{
		UTF16LE: korean, UTF16BE: spanish, UTF32LE: "\ufeff" + korean, CP949: korean, Windows1252: spanish,
	} {
		data, err := decoders[encoding].NewEncoder().String(strings.ReplaceAll(want, "\n", "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		got := Decode([]byte(data), "")
		isCodePage := encoding == CP949 || encoding == Windows1252
		if got.Encoding != encoding || got.Content != strings.TrimPrefix(want, "\ufeff") || (got.Guess != nil) != isCodePage {
			t.Errorf("%s: got %+v", encoding, got)
		}
	}
}

func TestGuessShowsAWordAndCanBeOverruled(t *testing.T) {
	data := []byte("Name\rAna Mu\x96oz\r")
	if warning := Decode(data, "").Guess(i18n.English); !strings.Contains(warning, "line 2") || !strings.Contains(warning, "Mu–oz") {
		t.Errorf("got %q", warning)
	}
	if got := Decode(data, MacRoman); got.Content != "Name\nAna Muñoz\n" || got.Guess != nil {
		t.Errorf("got %+v", got)
	}
	if got := Decode([]byte("Muñoz"), CP949); got.Content != "Muñoz" {
		t.Errorf("Unicode was read as %+v", got)
	}
}

func TestMixedFileIsNotTakenForACodePage(t *testing.T) {
	if got := Decode([]byte("José\nMu\xf1oz\nPe\xf1a\n"), ""); got.Encoding != UTF8 {
		t.Errorf("got %+v", got)
	}
}
