package routine_test

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/ecdh"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/hkdf"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/golang-jwt/jwt/v5"

	"dayloom/internal/notify"
	"dayloom/internal/testkit/apptest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// phone is a push service and the browser behind it. It checks the sender (RFC 8292) and decrypts (RFC 8291).
type phone struct {
	*httptest.Server
	key      *ecdh.PrivateKey
	auth     []byte
	status   atomic.Int32
	received chan pushed
}

type pushed struct {
	notify.PushMessage
	ttl string
}

func newPhone(t *testing.T, serverKey string) *phone {
	p := &phone{key: must(ecdh.P256().GenerateKey(rand.Reader)), auth: []byte(rand.Text()[:16]), received: make(chan pushed, 10)}
	p.status.Store(http.StatusCreated)
	sender := must(ecdsa.ParseUncompressedPublicKey(elliptic.P256(), must(base64.RawURLEncoding.DecodeString(serverKey))))
	p.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		token, _, _ := strings.Cut(strings.TrimPrefix(r.Header.Get("Authorization"), "vapid t="), ",")
		if _, err := jwt.Parse(token, func(*jwt.Token) (any, error) { return sender, nil }, jwt.WithAudience(p.URL)); err != nil {
			t.Errorf("the sender's token: %v", err)
		}
		// Mozilla's bridge to Android wraps the message in base64, and takes 4096 bytes of that.
		if base64.RawURLEncoding.EncodedLen(int(r.ContentLength)) > 4096 {
			t.Errorf("a push of %d bytes is too large for Firefox on Android", r.ContentLength)
			w.WriteHeader(http.StatusRequestEntityTooLarge)
			return
		}
		status := int(p.status.Swap(http.StatusCreated))
		if w.WriteHeader(status); status == http.StatusCreated {
			p.received <- pushed{p.decrypt(must(io.ReadAll(r.Body))), r.Header.Get("TTL")}
		}
	}))
	t.Cleanup(p.Close)
	return p
}

func (p *phone) decrypt(body []byte) (message notify.PushMessage) {
	salt, sender, sealed := body[:16], body[21:86], body[86:]
	shared := must(p.key.ECDH(must(ecdh.P256().NewPublicKey(sender))))
	secret := must(hkdf.Key(sha256.New, shared, p.auth, "WebPush: info\x00"+string(p.key.PublicKey().Bytes())+string(sender), 32))
	key := must(hkdf.Key(sha256.New, secret, salt, "Content-Encoding: aes128gcm\x00", 16))
	nonce := must(hkdf.Key(sha256.New, secret, salt, "Content-Encoding: nonce\x00", 12))
	padded := must(must(cipher.NewGCM(must(aes.NewCipher(key)))).Open(nil, nonce, sealed, nil))
	return must(message, json.Unmarshal(bytes.TrimRight(padded, "\x00\x02"), &message))
}

func (p *phone) subscription() url.Values {
	encode := base64.RawURLEncoding.EncodeToString
	return apptest.Fields("endpoint", p.URL+"/push/1", "p256dh", encode(p.key.PublicKey().Bytes()), "auth", encode(p.auth))
}

func subscribe(t *testing.T, person *apptest.Person) *phone {
	page := person.Open("/account/push")
	p := newPhone(t, page.Find("[data-push-key]").AttrOr("data-push-key", ""))
	page.Submit("/account/push", p.subscription()).Shows("Turned on")
	return p
}

func TestRemindersReachAPhone(t *testing.T) {
	t.Parallel()
	w := apptest.New(t, apptest.Env("DAYLOOM_FETCH_ALLOW", "127.0.0.1"))
	w.AllowErrors = true
	ana := w.User("Ana")
	ana.Open("/account/push").Submit("/account/push", apptest.Fields("endpoint", w.URL, "p256dh", "AAAA", "auth", "\x00")).Shows("could not be read")
	phone, r := subscribe(t, ana), ana.MakeRoutine("수학", apptest.Daily("19:00"))
	next := func() pushed {
		apptest.Eventually(t, "a push", func() bool { return len(phone.received) > 0 })
		return <-phone.received
	}
	w.StartJobs()
	apptest.Equal(t, "greeting", next().Body, "Notifications are on for this device.")

	phone.status.Store(http.StatusServiceUnavailable)
	tickAt(w, "2027-01-04T18:50:00Z")
	got := next()
	apptest.Equal(t, "reminder, after a retry", []string{got.Title, got.Path, got.ttl}, []string{"수학 at 19:00", "/routines/" + r.ID, "720"})

	phone.status.Store(http.StatusGone)
	tickAt(w, "2027-01-05T18:50:00Z")
	apptest.Eventually(t, "the device to be forgotten", func() bool { return w.Count("SELECT count(*) FROM push_subscriptions") == 0 })
}

func TestPushesGoOnlyToPublicAddresses(t *testing.T) {
	t.Parallel()
	w := apptest.New(t)
	phone := subscribe(t, w.User("Ana"))
	w.RunJobs()
	apptest.Equal(t, "pushes and devices", []int{len(phone.received), w.Count("SELECT count(*) FROM push_subscriptions")}, []int{0, 0})
}
