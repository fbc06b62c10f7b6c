// Package alert tells the people who run the instance about failures, through a Telegram bot.
package alert

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
	"unicode/utf16"
)

const (
	liveURL        = "https://api.telegram.org"
	requestTimeout = 10 * time.Second
	maxReplyBytes  = 64 << 10
	maxTextUnits   = 4096 // of UTF-16
	maxTries       = 3
	maxPause       = 5 * time.Second
)

// Telegram posts to one chat. It is safe for concurrent use, and a nil *Telegram does nothing.
type Telegram struct {
	baseURL, key string
	chatID       atomic.Pointer[string] // changes when a group becomes a supergroup
}

// New returns nil unless both key and chatID are set. An empty baseURL means Telegram itself.
func New(baseURL, key, chatID string) *Telegram {
	key, chatID = strings.TrimSpace(key), strings.TrimSpace(chatID)
	if key == "" || chatID == "" {
		return nil
	}
	t := &Telegram{baseURL: strings.TrimRight(cmp.Or(baseURL, liveURL), "/"), key: key}
	t.chatID.Store(&chatID)
	return t
}

// String keeps the key out of a log that is handed the whole value.
func (t *Telegram) String() string { return "Telegram alerts" }

// Send posts plain text, cut to the length of one message. It sits out a short rate limit, but does not try again
// after a time-out, which could post twice. Its error never holds the key.
func (t *Telegram) Send(ctx context.Context, text string) error {
	if t == nil {
		return nil
	}
	if err := t.send(ctx, fit(t.redact(text))); err != nil {
		return errors.New("send a Telegram alert: " + t.redact(err.Error())) // Wrapping would keep the key within reach.
	}
	return nil
}

func (t *Telegram) send(ctx context.Context, text string) error {
	for try := 1; ; try++ {
		answer, err := t.post(ctx, text)
		if err != nil || answer.OK {
			return err
		}
		refusal := fmt.Errorf("HTTP %d: %s", answer.status, answer.Description)
		pause := time.Duration(answer.Parameters.RetryAfter) * time.Second
		switch {
		case try == maxTries:
			return refusal
		case answer.Parameters.NewChatID != 0:
			t.chatID.Store(new(strconv.FormatInt(answer.Parameters.NewChatID, 10)))
		case answer.status == http.StatusTooManyRequests && pause <= maxPause:
			select {
			case <-time.After(pause):
			case <-ctx.Done():
				return refusal
			}
		default:
			return refusal
		}
	}
}

type reply struct {
	status      int
	OK          bool   `json:"ok"`
	Description string `json:"description"`
	Parameters  struct {
		RetryAfter int32 `json:"retry_after"`
		NewChatID  int64 `json:"migrate_to_chat_id"`
	} `json:"parameters"`
}

// chat is a number, or a name such as @ops.
type chat string

func (c chat) MarshalJSON() ([]byte, error) {
	if number, err := strconv.ParseInt(string(c), 10, 64); err == nil {
		return json.Marshal(number)
	}
	return json.Marshal(string(c))
}

func (t *Telegram) post(ctx context.Context, text string) (reply, error) {
	body, err := json.Marshal(struct {
		Chat chat   `json:"chat_id"`
		Text string `json:"text"`
	}{chat(*t.chatID.Load()), text})
	if err != nil {
		return reply{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, t.baseURL+"/bot"+t.key+"/sendMessage", bytes.NewReader(body))
	if err != nil {
		return reply{}, errors.New("the base URL or the bot key is not valid")
	}
	request.Header.Set("Content-Type", "application/json")
	// Unlike a client, the transport follows no redirect and does not quote the URL in its errors.
	response, err := http.DefaultTransport.RoundTrip(request)
	if err != nil {
		return reply{}, err
	}
	defer response.Body.Close()
	answer := reply{status: response.StatusCode}
	if json.NewDecoder(io.LimitReader(response.Body, maxReplyBytes)).Decode(&answer) != nil {
		answer.Description = "the reply is not JSON"
	}
	return answer, nil
}

func (t *Telegram) redact(text string) string {
	return strings.NewReplacer(t.key, "[key]", url.QueryEscape(t.key), "[key]").Replace(text)
}

// fit keeps the start of a long text, which says what failed.
func fit(text string) string {
	if len(utf16.Encode([]rune(text))) <= maxTextUnits {
		return text
	}
	units := 0
	for i, r := range text {
		if units += utf16.RuneLen(r); units >= maxTextUnits {
			return text[:i] + "…"
		}
	}
	return text
}
