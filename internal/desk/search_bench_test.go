package desk_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	. "dayloom/internal/testkit/apptest"
)

// BenchmarkSearch asks for the people page of a club of 50,000, with texts that match all, some, one and none of them.
func BenchmarkSearch(b *testing.B) {
	c := New(b).Club("home")
	first := []string{"José", "Zoë", "Ana", "Seán", "하은", "Łucja", "Tom"}
	last := []string{"García", "O'Brien", "Müller", "Núñez", "Smith", "김", "Nguyễn", "Cole", "Park"}
	var file strings.Builder
	file.WriteString("Name,Email,Phone\n")
	for i := range 50_000 {
		fmt.Fprintf(&file, "%s %s %d,member%d@example.org,+34 6%08d\n", first[i%len(first)], last[i%len(last)], i, i, i*37)
	}
	c.Owner.Send("POST", c.API+"/imports/members", "text/csv", []byte(file.String())).Want(200)
	for _, search := range []string{"", "a", "example", "jose garcia", "하은", "member49999@", "0184 9963", "zq"} {
		b.Run("for "+search, func(b *testing.B) {
			for b.Loop() {
				c.Owner.Request("GET", c.Path+"/people?q="+url.QueryEscape(search), nil).Want(200)
			}
		})
	}
}
