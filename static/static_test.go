package static

import (
	"bytes"
	"testing"
)

func TestThePagesHaveTheFontAndTheEmbedDoesWithout(t *testing.T) {
	font := assets[Font]
	// Browsers refuse a font that is even one byte longer than its header says.
	if file, _ := files.ReadFile("third_party/" + Font); !bytes.Equal(font.plain, file) {
		t.Error("the font is not served as it is stored")
	}
	if !bytes.Contains(assets["app.css"].plain, []byte(`url("`+font.hashedName+`")`)) {
		t.Error("the style sheet does not name the font's address")
	}
	if bytes.Contains(assets["embed.css"].plain, []byte("@font-face")) {
		t.Error("the embed loads a font")
	}
}
