// Package polar is the gateway.Provider for Polar.
//
// The token needs the scopes products:write, checkouts:write, orders:read, refunds:write, subscriptions:write and
// customer_sessions:write. The webhook endpoint needs the raw format, and the order, refund, checkout and subscription
// events.
package polar

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"

	"dayloom/internal/gateway"
)

const (
	liveURL = "https://api.polar.sh/v1"

	// Polar retires a version after about nine months, and then answers 404 to everything.
	defaultVersion = "2026-10"
)

// Client is one organization's access to Polar.
type Client struct {
	config gateway.Config
	http   *http.Client
}

var (
	_ gateway.Provider = (*Client)(nil)
	_ gateway.Switcher = (*Client)(nil)
)

// New makes a client. A BaseURL ends in /v1.
func New(config gateway.Config) *Client {
	config.BaseURL = strings.TrimRight(cmp.Or(config.BaseURL, liveURL), "/")
	config.APIVersion = cmp.Or(config.APIVersion, defaultVersion)
	return &Client{config: config, http: config.HTTPClient()}
}

// call sends body, unless it is nil, and decodes the answer into reply, unless that is nil.
func (c *Client) call(ctx context.Context, method, path string, body, reply any) error {
	var payload bytes.Buffer
	if body != nil {
		if err := json.NewEncoder(&payload).Encode(body); err != nil {
			return fmt.Errorf("encode a request to Polar: %w", err)
		}
	}
	request, err := http.NewRequestWithContext(ctx, method, c.config.BaseURL+path, &payload)
	if err != nil {
		return gateway.Refused("Polar's base URL is not valid")
	}
	request.Header.Set("Authorization", "Bearer "+c.config.Token)
	request.Header.Set("Polar-Version", c.config.APIVersion)
	request.Header.Set("Accept", "application/json")
	if body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	response, err := c.http.Do(request)
	if err != nil {
		return gateway.CallError(err)
	}
	defer response.Body.Close()
	if response.StatusCode >= http.StatusBadRequest {
		return c.refusal(response.StatusCode, response.Body)
	}
	if reply != nil {
		if err := json.NewDecoder(response.Body).Decode(reply); err != nil {
			return gateway.CallError(err)
		}
	}
	return nil
}

func (c *Client) refusal(status int, body io.Reader) error {
	var reply struct {
		Error  string `json:"error"`
		Detail detail `json:"detail"`
	}
	_ = json.NewDecoder(body).Decode(&reply) // The status alone will do.
	reason := string(reply.Detail)
	if status == http.StatusNotFound && reply.Error == "" {
		reason = fmt.Sprintf("no such route; check the base URL, and that API version %s is not retired", c.config.APIVersion)
	}
	return c.config.Refusal(status, reply.Error, cmp.Or(reason, reply.Error))
}

// detail is the reason for a refusal, which is a sentence or a list of bad fields.
type detail string

func (d *detail) UnmarshalJSON(data []byte) error {
	var fields []struct {
		Path    []scalar `json:"loc"`
		Message string   `json:"msg"`
	}
	if json.Unmarshal(data, &fields) != nil {
		return json.Unmarshal(data, (*string)(d))
	}
	problems := make([]string, len(fields))
	for i, field := range fields {
		problems[i] = field.Message
		if len(field.Path) > 0 {
			problems[i] = fmt.Sprintf("%s: %s", field.Path[len(field.Path)-1], field.Message)
		}
	}
	*d = detail(strings.Join(problems, "; "))
	return nil
}

// scalar is a string, number or boolean, as text.
type scalar string

func (s *scalar) UnmarshalJSON(data []byte) error {
	if bytes.HasPrefix(data, []byte(`"`)) {
		return json.Unmarshal(data, (*string)(s))
	}
	*s = scalar(data)
	return nil
}

type metadata map[string]scalar

type page[T any] struct {
	Items      []T `json:"items"`
	Pagination struct {
		MaxPage int `json:"max_page"`
	} `json:"pagination"`
}

// list fetches every page of a collection. The path ends in a query.
func list[T any](ctx context.Context, c *Client, path string) ([]T, error) {
	const maxPages = 20
	var items []T
	for number := 1; number <= maxPages; number++ {
		var reply page[T]
		if err := c.call(ctx, http.MethodGet, fmt.Sprintf("%s&limit=100&page=%d", path, number), nil, &reply); err != nil {
			return nil, err
		}
		if items = append(items, reply.Items...); number >= reply.Pagination.MaxPage {
			return items, nil
		}
	}
	return nil, gateway.Unavailable("the list is too long")
}
