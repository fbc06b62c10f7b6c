package notify

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestAnyTextFitsAPush(t *testing.T) {
	for _, character := range []string{"a", "한", "😀", "<"} {
		long := strings.Repeat(character, 400)
		payload, err := PushMessage{Title: long, Body: long, Path: "/inbox"}.payload()
		if err != nil || len(payload) > maxPushPayload {
			t.Fatalf("%s: %d bytes, error %v", character, len(payload), err)
		}
		var read PushMessage
		if err := json.Unmarshal(payload, &read); err != nil {
			t.Fatal(err)
		}
		if !strings.HasPrefix(read.Body, strings.Repeat(character, 100)) || !strings.HasSuffix(read.Body, "…") || read.Path != "/inbox" {
			t.Errorf("%s: got %+v", character, read)
		}
	}
}
