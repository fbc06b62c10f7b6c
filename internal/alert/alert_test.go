package alert_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"dayloom/internal/alert"
)

const key = "12345:made-up-key"

type message struct {
	Chat json.RawMessage `json:"chat_id"`
	Text string          `json:"text"`
}

type answer struct {
	status int
	body   string
}

// fakeTelegram gives the answers in turn, and then accepts everything.
func fakeTelegram(t *testing.T, answers ...answer) (*httptest.Server, *[]message) {
	var received []message
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var m message
		if err := json.NewDecoder(r.Body).Decode(&m); err != nil || r.URL.Path != "/bot"+key+"/sendMessage" {
			t.Errorf("bad request to %s: %v", r.URL.Path, err)
		}
		received = append(received, m)
		next := answer{http.StatusOK, `{"ok":true}`}
		if len(answers) > 0 {
			next, answers = answers[0], answers[1:]
		}
		w.WriteHeader(next.status)
		fmt.Fprint(w, next.body)
	}))
	t.Cleanup(server.Close)
	return server, &received
}

func TestUnconfiguredDoesNothing(t *testing.T) {
	server, received := fakeTelegram(t)
	for _, bot := range []*alert.Telegram{alert.New(server.URL, "", "1"), alert.New(server.URL, key, " ")} {
		if err := bot.Send(t.Context(), "hello"); err != nil || len(*received) > 0 {
			t.Errorf("got %v and %d messages", err, len(*received))
		}
	}
}

func TestSend(t *testing.T) {
	busy := answer{429, `{"ok":false,"parameters":{"retry_after":0}}`}
	tests := map[string]struct {
		chat    string
		answers []answer
		sentTo  []string
		fails   bool
	}{
		"to a group":       {chat: "-100", sentTo: []string{"-100"}},
		"to a name":        {chat: "@ops", sentTo: []string{`"@ops"`}},
		"short rate limit": {chat: "1", answers: []answer{busy}, sentTo: []string{"1", "1"}},
		"lasting limit":    {chat: "1", answers: []answer{busy, busy, busy}, sentTo: []string{"1", "1", "1"}, fails: true},
		"long rate limit":  {chat: "1", answers: []answer{{429, `{"parameters":{"retry_after":60}}`}}, sentTo: []string{"1"}, fails: true},
		"group has moved":  {chat: "1", answers: []answer{{400, `{"parameters":{"migrate_to_chat_id":-7}}`}}, sentTo: []string{"1", "-7"}},
		"key is quoted":    {chat: "1", answers: []answer{{401, `{"description":"bad ` + key + `"}`}}, sentTo: []string{"1"}, fails: true},
		"not JSON":         {chat: "1", answers: []answer{{502, "<html>"}}, sentTo: []string{"1"}, fails: true},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			server, received := fakeTelegram(t, test.answers...)
			err := alert.New(server.URL+"/", key, test.chat).Send(t.Context(), "a_b <c>")
			if (err != nil) != test.fails || strings.Contains(fmt.Sprint(err), key) {
				t.Errorf("error: %v", err)
			}
			var sentTo []string
			for _, m := range *received {
				sentTo = append(sentTo, string(m.Chat))
			}
			if !slices.Equal(sentTo, test.sentTo) || (*received)[0].Text != "a_b <c>" {
				t.Errorf("received %s", *received)
			}
		})
	}
}

func TestLongTextIsCut(t *testing.T) {
	server, received := fakeTelegram(t)
	if err := alert.New(server.URL, key, "1").Send(t.Context(), strings.Repeat("🎾", 3000)); err != nil {
		t.Fatal(err)
	}
	if text := (*received)[0].Text; len(utf16.Encode([]rune(text))) > 4096 || !strings.HasSuffix(text, "🎾…") {
		t.Errorf("got %d bytes", len(text))
	}
}

func TestKeyStaysOutOfErrorsAndLogs(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	defer server.Close()
	for _, baseURL := range []string{server.URL, "://"} {
		bot := alert.New(baseURL, key, "1")
		err := bot.Send(t.Context(), "hello")
		if text := fmt.Sprintf("%+v %+v", err, bot); err == nil || strings.Contains(text, "made-up") {
			t.Errorf("got %s", text)
		}
	}
}
