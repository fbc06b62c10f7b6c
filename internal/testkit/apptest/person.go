package apptest

import (
	"encoding/base64"
	"net/http"
	"net/http/cookiejar"
	"strings"
	"sync"
	"time"
	"unicode"

	"golang.org/x/crypto/argon2"

	"dayloom/db"
	"dayloom/internal/account"
)

// Password is every test account's.
const Password = "correct horse battery"

// cheapHash is Password at the lowest cost, which a hash carries with it. Tests sign in thousands of times.
var cheapHash = func() string {
	salt, encode := []byte("not a secret"), base64.RawStdEncoding.EncodeToString
	return "$argon2id$v=19$m=8,t=1,p=1$" + encode(salt) + "$" + encode(argon2.IDKey([]byte(Password), salt, 1, 8, 1, 32))
}()

// Person uses the app: its API with a token, and its pages with a cookie. Each signs in when it is first needed.
type Person struct {
	account.User
	Header http.Header // sent with every request

	w      *World
	client *http.Client

	mu         sync.Mutex
	tokens     account.Tokens
	signedInAt time.Time
}

// Visitor is signed out.
func (w *World) Visitor() *Person {
	jar, _ := cookiejar.New(nil)
	return &Person{w: w, Header: http.Header{}, client: &http.Client{Jar: jar}}
}

// User makes a verified account, with an address made from the name.
func (w *World) User(name string) *Person {
	w.T.Helper()
	return w.addUser(name, false)
}

func (w *World) Admin(name string) *Person {
	w.T.Helper()
	return w.addUser(name, true)
}

func (w *World) addUser(name string, isAdmin bool) *Person {
	w.T.Helper()
	in := account.Applicant{User: account.User{Name: name, Language: "en", IsAdmin: isAdmin, VerifiedAt: new(w.Clock.Now())}}
	in.Email = strings.ToLower(strings.Join(strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), ".")) + "@example.org"
	p := w.Visitor()
	w.Must(w.DB.InTx(w.T.Context(), func(tx *db.Tx) (err error) {
		if p.User, err = account.Insert(w.T.Context(), tx, in); err != nil {
			return err
		}
		return tx.PasswordSet(w.T.Context(), p.ID, cheapHash)
	}))
	return p
}

// On is the same person on another process, or on another device.
func (p *Person) On(w *World) *Person {
	other := w.Visitor()
	other.User = p.User
	return other
}

// Token is an access token that is good now, or "" for a visitor.
func (p *Person) Token() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.Email != "" && !p.tokens.ExpiresAt.After(p.w.Clock.Now().Add(time.Minute)) {
		var err error
		if p.tokens, err = p.w.Accounts.IssueTokens(p.w.T.Context(), p.User); err != nil {
			p.w.T.Error(err)
		}
	}
	return p.tokens.Access
}

// Notices are the subjects in the person's inbox, oldest first.
func (p *Person) Notices() []string {
	p.w.T.Helper()
	inbox, err := p.w.Notices.Inbox(p.w.T.Context(), p.ID, db.Page{Size: 1000})
	p.w.Must(err)
	subjects := make([]string, len(inbox.Items))
	for i, notice := range inbox.Items {
		subjects[len(subjects)-1-i] = notice.Subject
	}
	return subjects
}
