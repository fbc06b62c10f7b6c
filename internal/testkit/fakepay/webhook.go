package fakepay

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/json"
	"net/http"
	"strings"
	"time"
)

// Webhook is one event. Post it to deliver it, as often and in whatever order the test likes.
type Webhook struct {
	ID, Type string
	Body     []byte

	server     *Server
	signedBody []byte
	age        time.Duration
}

// TakeWebhooks empties the queue, oldest first.
func (s *Server) TakeWebhooks() (taken []Webhook) {
	s.locked(func() { taken, s.queue = s.queue, nil })
	return taken
}

// PostWebhooksTo delivers webhooks from now on, before the call that caused them returns. Those that get no 2xx stay
// in the queue and are tried again with the next. An empty URL goes back to queueing.
func (s *Server) PostWebhooksTo(url string) {
	s.locked(func() { s.webhookURL = url })
	s.postQueued()
}

func (s *Server) postQueued() {
	var url string
	s.locked(func() { url = s.webhookURL })
	if url == "" {
		return
	}
	for _, webhook := range s.TakeWebhooks() {
		if webhook.Post(url)/100 != 2 {
			s.locked(func() { s.queue = append(s.queue, webhook) })
		}
	}
}

func (s *Server) enqueue(id, eventType string, envelope object) {
	body, err := json.Marshal(envelope)
	if err != nil {
		s.t.Errorf("fakepay: %v", err)
	}
	s.queue = append(s.queue, Webhook{ID: id, Type: eventType, Body: body, server: s, signedBody: body})
}

// Header signs the webhook at the fake's present time, as each delivery is.
func (w Webhook) Header() (header http.Header) {
	s := w.server
	s.locked(func() { header = s.service.sign(w.ID, w.signedBody, s.now().Add(-w.age)) })
	header.Set("Content-Type", "application/json")
	return header
}

// Post delivers the webhook and returns the status of the answer, or 0 if there was none.
func (w Webhook) Post(url string) int {
	request, err := http.NewRequestWithContext(w.server.t.Context(), http.MethodPost, url, bytes.NewReader(w.Body))
	if err != nil {
		w.server.t.Errorf("fakepay: %v", err)
		return 0
	}
	request.Header = w.Header()
	response, err := http.DefaultTransport.RoundTrip(request) // Providers follow no redirect.
	if err != nil {
		return 0
	}
	defer response.Body.Close()
	return response.StatusCode
}

// Tampered is the webhook with a body that its signature no longer fits.
func (w Webhook) Tampered() Webhook {
	w.Body = append(bytes.Clone(w.Body), ' ')
	return w
}

// Aged is the webhook with a signature made this long ago.
func (w Webhook) Aged(age time.Duration) Webhook {
	w.age = age
	return w
}

// Edited is the webhook with text replaced throughout its body, and properly signed.
func (w Webhook) Edited(old, replacement string) Webhook {
	w.Body = bytes.ReplaceAll(w.Body, []byte(old), []byte(replacement))
	w.signedBody = w.Body
	return w
}

func mac(key []byte, parts ...string) []byte {
	hash := hmac.New(sha256.New, key)
	hash.Write([]byte(strings.Join(parts, ".")))
	return hash.Sum(nil)
}
