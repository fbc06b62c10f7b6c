// Package mailtest is an SMTP server on loopback that keeps what it is sent.
package mailtest

import (
	"cmp"
	"encoding/base64"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net"
	"net/mail"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

type Server struct {
	URL    string
	Down   atomic.Bool // refuses every message for now
	Denies atomic.Bool // refuses every recipient for good, as a relay does that does not know us

	mu       sync.Mutex
	messages []Message
}

type Message struct {
	To      string
	Subject string
	Header  mail.Header
	Parts   map[string]string // decoded, by media type

	job int // the number of the job that sent it
}

// Path is the path and query of the first link in the text.
func (m Message) Path() string {
	match := regexp.MustCompile(`https?://[^/\s]+(\S*)`).FindStringSubmatch(m.Parts["text/plain"])
	if match == nil {
		return ""
	}
	return match[1]
}

func Start(t testing.TB) *Server {
	t.Helper()
	listener, err := (&net.ListenConfig{}).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s := &Server{URL: "smtp://" + listener.Addr().String()}
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return &session{server: s}, nil }))
	server.AllowInsecureAuth = true
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { _ = server.Close() })
	return s
}

// Form is what an admin enters to send through this server.
func (s *Server) Form() url.Values {
	host, port, _ := net.SplitHostPort(strings.TrimPrefix(s.URL, "smtp://"))
	return url.Values{"host": {host}, "port": {port}, "username": {"club"}, "password": {Password}, "from": {"Club <club@example.org>"}}
}

// To lists the messages for an address in the order in which they were queued. Several workers send them, so the
// order in which they arrive differs from run to run.
func (s *Server) To(address string) []Message {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(s.messages), func(m Message) bool { return m.To != address })
}

type session struct {
	server *Server
	to     []string
}

// Password is the one that the server takes, under any name. It also takes mail without one.
const Password = "p@ss/word: 100%" //nolint:gosec // Only tests use it.

func (s *session) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *session) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, _, password string) error {
		if password != Password {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *session) Reset()        { s.to = nil }
func (s *session) Logout() error { return nil }

func (s *session) Mail(string, *smtp.MailOptions) error {
	if s.server.Down.Load() {
		return &smtp.SMTPError{Code: 421, Message: "try again later"}
	}
	return nil
}

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	if s.server.Denies.Load() {
		return &smtp.SMTPError{Code: 554, Message: "relay access denied"}
	}
	s.to = append(s.to, to)
	return nil
}

func (s *session) Data(data io.Reader) error {
	raw, err := mail.ReadMessage(data)
	if err != nil {
		return err
	}
	message := Message{Header: raw.Header, Parts: map[string]string{}}
	if message.Subject, err = new(mime.WordDecoder).DecodeHeader(raw.Header.Get("Subject")); err != nil {
		return err
	}
	if err := readParts(raw.Header.Get("Content-Type"), raw.Body, message.Parts); err != nil {
		return err
	}
	for _, message.To = range s.to {
		s.server.keep(message)
	}
	return nil
}

// queuedID matches the Message-ID of queued mail, which begins with the number of its job.
var queuedID = regexp.MustCompile(`^<(\d+)\.\d+@`)

// keep files a message by its job. One that was sent without a job goes after all that have arrived.
func (s *Server) keep(message Message) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if match := queuedID.FindStringSubmatch(message.Header.Get("Message-Id")); match != nil {
		message.job, _ = strconv.Atoi(match[1])
	} else if len(s.messages) > 0 {
		message.job = s.messages[len(s.messages)-1].job
	}
	s.messages = append(s.messages, message)
	slices.SortStableFunc(s.messages, func(a, b Message) int { return cmp.Compare(a.job, b.job) })
}

func readParts(contentType string, body io.Reader, parts map[string]string) error {
	mediaType, params, err := mime.ParseMediaType(contentType)
	if err != nil {
		return err
	}
	if !strings.HasPrefix(mediaType, "multipart/") {
		content, err := io.ReadAll(body)
		parts[mediaType] = string(content)
		return err
	}
	for reader := multipart.NewReader(body, params["boundary"]); ; {
		part, err := reader.NextPart()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		var content io.Reader = part
		if part.Header.Get("Content-Transfer-Encoding") == "base64" {
			content = base64.NewDecoder(base64.StdEncoding, part)
		}
		if err := readParts(part.Header.Get("Content-Type"), content, parts); err != nil {
			return err
		}
	}
}
