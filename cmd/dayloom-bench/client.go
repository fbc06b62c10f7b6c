package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// client is one browser, with one connection per server. It is not for use by several goroutines.
type client struct {
	http  *http.Client
	body  bytes.Buffer
	unzip gzip.Reader
	plain bytes.Buffer

	// The last page that passed its check. One that is the same to the byte needs no unpacking, which would take the
	// server's processor.
	passed []byte
}

func newClient() *client {
	jar, _ := cookiejar.New(nil) // It has no way to fail.
	return &client{http: &http.Client{Jar: jar, Transport: &http.Transport{DisableCompression: true}}}
}

// send leaves the body, as it came over the wire, in c.body.
func (c *client) send(ctx context.Context, method, address string, header http.Header, body []byte) error {
	request, err := http.NewRequestWithContext(ctx, method, address, bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header = header
	response, err := c.http.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	c.body.Reset()
	if _, err := c.body.ReadFrom(response.Body); err != nil {
		return err
	}
	if response.StatusCode >= http.StatusMultipleChoices {
		return fmt.Errorf("%s %s: %s: %.300s", method, address, response.Status, c.text())
	}
	return nil
}

func (c *client) get(ctx context.Context, address string) error {
	return c.send(ctx, http.MethodGet, address, http.Header{"Accept-Encoding": {"gzip"}}, nil)
}

// unpacked is the body without its compression. It reuses the client's buffers, to leave the processor to the server.
func (c *client) unpacked() []byte {
	if c.unzip.Reset(bytes.NewReader(c.body.Bytes())) != nil {
		return c.body.Bytes()
	}
	c.plain.Reset()
	_, _ = c.plain.ReadFrom(&c.unzip) // A broken reply fails the caller's check.
	return c.plain.Bytes()
}

func (c *client) text() string { return string(c.unpacked()) }

// expect wants the text somewhere in the page.
func (c *client) expect(ctx context.Context, address, want string) error {
	if err := c.get(ctx, address); err != nil {
		return err
	}
	if !strings.Contains(c.text(), want) {
		return fmt.Errorf("%s lacks %q", address, want)
	}
	return nil
}

// expectWeek wants so many entries, of which so many are marked as the reader's.
func (c *client) expectWeek(ctx context.Context, address string, entries, marked int) error {
	if err := c.get(ctx, address); err != nil || c.passed != nil && bytes.Equal(c.body.Bytes(), c.passed) {
		return err
	}
	text := c.unpacked()
	gotEntries, gotMarked := bytes.Count(text, []byte(`"chip`)), bytes.Count(text, []byte("is-mine"))
	if gotEntries != entries || gotMarked != marked {
		return fmt.Errorf("%s has %d entries and %d marks, want %d and %d", address, gotEntries, gotMarked, entries, marked)
	}
	c.passed = bytes.Clone(c.body.Bytes())
	return nil
}

type created struct {
	ID     string `json:"id"`
	Status string `json:"status"`
}

func (c *client) post(ctx context.Context, token, address, body string) (reply created, err error) {
	header := http.Header{"Authorization": {"Bearer " + token}, "Content-Type": {"application/json"}}
	if err := c.send(ctx, http.MethodPost, address, header, []byte(body)); err != nil {
		return reply, err
	}
	err = json.Unmarshal(c.body.Bytes(), &reply)
	return reply, err
}

var csrfToken = regexp.MustCompile(`name="csrf_token" value="(\w+)"`)

func (c *client) signIn(ctx context.Context, site, email string) error {
	if err := c.get(ctx, site+"/signin"); err != nil {
		return err
	}
	token := csrfToken.FindStringSubmatch(c.text())
	if token == nil {
		return errors.New("the sign-in page has no form")
	}
	form := url.Values{"csrf_token": {token[1]}, "email": {email}, "password": {password}}
	return c.send(ctx, http.MethodPost, site+"/signin", http.Header{"Content-Type": {"application/x-www-form-urlencoded"}}, []byte(form.Encode()))
}

// book wants a confirmed place.
func (c *client) book(ctx context.Context, token, address, body string) error {
	place, err := c.post(ctx, token, address, body)
	if err == nil && place.Status != "CONFIRMED" {
		return fmt.Errorf("a registration is %s", place.Status)
	}
	return err
}
