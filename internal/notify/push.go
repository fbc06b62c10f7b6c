package notify

import (
	"cmp"
	"context"
	"crypto/ecdh"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	webpush "github.com/SherClockHolmes/webpush-go"
	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"dayloom/db"
	"dayloom/db/sqlc"
	"dayloom/internal/safehttp"
)

// PushQueue is apart from the default queue, so that a slow push service holds up nothing else.
const PushQueue = "push"

const (
	pushLife = 24 * time.Hour

	// Every push is padded to this size. The library's usual 4096 is too much for Firefox on Android, whose service
	// allows that many bytes only after encoding them again.
	pushRecordSize = 2048
	// The encryption spends 86 bytes of a record on its header, 16 on its tag and one on a delimiter.
	maxPushPayload = pushRecordSize - 103

	// These are in characters, and more than a phone shows.
	maxPushTitle = 100
	maxPushBody  = 300
)

// PushJob delivers one notice to one device.
type PushJob struct {
	DeviceID  uuid.UUID   `json:"device_id"`
	Message   PushMessage `json:"message"`
	ExpiresAt time.Time   `json:"expires_at"`
	IsBulk    bool        `json:"is_bulk,omitempty"`
}

// PushMessage is what the service worker receives. A retry has the same Tag, and so replaces its copy.
type PushMessage struct {
	Title string    `json:"title"`
	Body  string    `json:"body"`
	Path  string    `json:"path"`
	Tag   uuid.UUID `json:"tag"`
}

func (PushJob) Kind() string { return "send_push" }

// InsertOpts lets every other push go before those of an announcement.
func (j PushJob) InsertOpts() river.InsertOpts {
	if j.IsBulk {
		return river.InsertOpts{Queue: PushQueue, Priority: river.PriorityDefault + 1}
	}
	return river.InsertOpts{Queue: PushQueue}
}

// pushes gathers the notices that are worth interrupting someone for, by reader.
type pushes map[uuid.UUID][]PushJob

// add leaves out confirmations, which answer what the person has just done themselves.
func (p pushes) add(n Notice, subject, body string, now time.Time) {
	if n.Topic != TopicConfirmed {
		message := PushMessage{shorten(subject, maxPushTitle), shorten(body, maxPushBody), n.Path, db.NewID()}
		p[n.UserID] = append(p[n.UserID], PushJob{Message: message, ExpiresAt: cmp.Or(n.staleAt, now.Add(pushLife)), IsBulk: n.Topic == TopicAnnouncement})
	}
}

func shorten(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		return string(runes[:limit-1]) + "…"
	}
	return text
}

// payload is the message as JSON that fits a record. JSON may spend six bytes on a character, so even a short text
// may have to be cut again.
func (m PushMessage) payload() ([]byte, error) {
	for limit := maxPushBody; ; limit /= 2 {
		m.Title, m.Body = shorten(m.Title, limit), shorten(m.Body, limit)
		payload, err := json.Marshal(m)
		if err != nil || len(payload) <= maxPushPayload || limit == 1 {
			return payload, err
		}
	}
}

// jobs has one for each of a reader's notices and devices.
func (p pushes) jobs(ctx context.Context, tx *db.Tx) ([]river.JobArgs, error) {
	if len(p) == 0 {
		return nil, nil
	}
	readers := make([]uuid.UUID, 0, len(p))
	for id := range p {
		readers = append(readers, id)
	}
	devices, err := tx.PushList(ctx, readers)
	var jobs []river.JobArgs
	for _, device := range devices {
		for _, job := range p[device.UserID] {
			job.DeviceID = device.ID
			jobs = append(jobs, job)
		}
	}
	return jobs, err
}

// vapidKey is derived from the instance's secret, so every process has the same and there is nothing to set up.
func (s *Service) vapidKey() *ecdh.PrivateKey {
	for attempt := 0; ; attempt++ { // One in four billion is not a key on this curve.
		if key, err := ecdh.P256().NewPrivateKey(s.keys.For(fmt.Sprint("web push ", attempt))); err == nil {
			return key
		}
	}
}

// PushKey is the public key with which a browser subscribes.
func (s *Service) PushKey() string {
	return base64.RawURLEncoding.EncodeToString(s.vapidKey().PublicKey().Bytes())
}

// Pusher works PushJobs.
type Pusher struct {
	*Service
	Client *http.Client // from safehttp, since users supply the endpoints
}

// Push tries again until the message is stale. It forgets a device that its push service no longer knows.
func (p Pusher) Push(ctx context.Context, job PushJob) error {
	life := job.ExpiresAt.Sub(p.db.Now())
	device, err := p.db.PushGet(ctx, job.DeviceID)
	if db.NoRows(err) || life <= 0 {
		return nil
	} else if err != nil {
		return err
	}
	switch status, err := p.post(ctx, device, job.Message, life); {
	case status == http.StatusNotFound, status == http.StatusGone, errors.Is(err, safehttp.ErrNotPublic):
		_, err = p.db.PushUnsubscribe(ctx, device.UserID, device.ID)
		return err
	case err != nil:
		return err
	case status == http.StatusTooManyRequests, status >= http.StatusInternalServerError:
		return fmt.Errorf("the push service answered %d", status)
	case status >= http.StatusMultipleChoices:
		return river.JobCancel(fmt.Errorf("the push service refused with %d", status))
	}
	return nil
}

func (p Pusher) post(ctx context.Context, device sqlc.PushSubscription, message PushMessage, life time.Duration) (int, error) {
	payload, err := message.payload()
	if err != nil {
		return 0, err
	}
	contact := p.baseURL
	if !strings.HasPrefix(contact, "https://") {
		contact = cmp.Or(p.Sender(), "dayloom@localhost")
	}
	subscription := webpush.Subscription{Endpoint: device.Endpoint, Keys: webpush.Keys{P256dh: device.P256dh, Auth: device.Auth}}
	response, err := webpush.SendNotificationWithContext(ctx, payload, &subscription, &webpush.Options{
		HTTPClient: p.Client, Subscriber: contact, TTL: int(life.Seconds()), Urgency: webpush.UrgencyHigh,
		RecordSize:     pushRecordSize,
		VAPIDPublicKey: p.PushKey(), VAPIDPrivateKey: base64.RawURLEncoding.EncodeToString(p.vapidKey().Bytes()),
	})
	if quoting, ok := errors.AsType[*url.Error](err); ok { // The endpoint is a secret, and errors are logged.
		return 0, quoting.Err
	} else if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	return response.StatusCode, nil
}
