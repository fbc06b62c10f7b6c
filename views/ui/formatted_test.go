package ui

import (
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"
)

// FuzzFormatted holds any text to the few elements that formatting needs, with no link that runs a script.
func FuzzFormatted(f *testing.F) {
	for _, source := range []string{
		"# Title\n- **one**\n- [two](https://example.org)", "<img src=x onerror=alert(1)>", "[x](JaVaScRiPt:alert(1))", "![a](data:text/html,x) www.example.org",
		"[x](java&#115;cript:alert(1))",
	} {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		var html strings.Builder
		if err := Formatted(source).Render(t.Context(), &html); err != nil {
			t.Fatal(err)
		}
		page, err := goquery.NewDocumentFromReader(strings.NewReader(html.String()))
		if err != nil {
			t.Fatal(err)
		}
		if page.Find("head *, body :not(h2, p, ul, ol, li, a, em, strong, br)").Length() > 0 {
			t.Errorf("%q gives another element: %s", source, html.String())
		}
		for _, link := range page.Find("a").EachIter() {
			if strings.HasPrefix(strings.ToLower(link.AttrOr("href", "")), "javascript:") {
				t.Errorf("%q gives a script: %s", source, html.String())
			}
		}
		if letters := len([]rune(Excerpt(source))); letters > excerptLength+1 {
			t.Errorf("%q gives an excerpt of %d letters", source, letters)
		}
	})
}
