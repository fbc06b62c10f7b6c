package gateway

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"strconv"
	"time"
)

const (
	defaultTimeout = 10 * time.Second
	maxReplyBytes  = 4 << 20

	// A member may be waiting, so a longer pause is left to the caller.
	maxPause  = 2 * time.Second
	maxPauses = 2
)

// HTTPClient is the client that a Provider calls its service with. Whatever means "try again later" comes out of it
// as an ErrUnavailable, so a response is a success or a refusal, and has been read in full.
func (c Config) HTTPClient() *http.Client {
	return &http.Client{Transport: transport{timeout: cmp.Or(c.Timeout, defaultTimeout)}}
}

type transport struct {
	timeout time.Duration
}

func (t transport) RoundTrip(request *http.Request) (*http.Response, error) {
	var body []byte
	if request.Body != nil {
		defer request.Body.Close()
		var err error
		if body, err = io.ReadAll(request.Body); err != nil {
			return nil, err
		}
	}
	for pauses := 0; ; pauses++ {
		response, err := t.send(request, body)
		if err != nil {
			return nil, err
		}
		if isVerdict(response.StatusCode) {
			return response, nil
		}
		failure := Unavailable("HTTP " + strconv.Itoa(response.StatusCode))
		pause := time.Second
		if seconds, err := strconv.ParseUint(response.Header.Get("Retry-After"), 10, 16); err == nil {
			pause = time.Duration(seconds) * time.Second
			failure.RetryAfter = pause
		}
		// Only a 429 promises that nothing was done.
		if response.StatusCode != http.StatusTooManyRequests || pause > maxPause || pauses == maxPauses {
			return nil, failure
		}
		select {
		case <-time.After(pause):
		case <-request.Context().Done():
			return nil, failure
		}
	}
}

func (t transport) send(request *http.Request, body []byte) (*http.Response, error) {
	ctx, cancel := context.WithTimeout(request.Context(), t.timeout)
	defer cancel()
	request = request.Clone(ctx)
	request.Body, request.ContentLength = http.NoBody, int64(len(body))
	if len(body) > 0 {
		request.GetBody = func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(body)), nil }
		request.Body, _ = request.GetBody()
	}
	response, err := http.DefaultTransport.RoundTrip(request)
	if err != nil {
		return nil, Unavailable(err.Error())
	}
	defer response.Body.Close()
	reply, err := io.ReadAll(io.LimitReader(response.Body, maxReplyBytes+1))
	switch {
	case err != nil:
		return nil, Unavailable(err.Error())
	case len(reply) > maxReplyBytes:
		return nil, Unavailable("the reply is too large")
	}
	response.Body = io.NopCloser(bytes.NewReader(reply))
	return response, nil
}

// isVerdict is false for redirects too, so the token goes nowhere else.
func isVerdict(status int) bool {
	switch status {
	case http.StatusRequestTimeout, http.StatusConflict, http.StatusTooManyRequests:
		return false
	case http.StatusNotImplemented:
		return true
	}
	return status/100 == 2 || status/100 == 4
}

// CallError is the *Error for a call that brought no verdict that could be read.
func CallError(err error) *Error {
	if failure, ok := errors.AsType[*Error](err); ok {
		return failure
	}
	// Not err's own text, which may quote the reply.
	return Unavailable("the reply could not be read")
}
