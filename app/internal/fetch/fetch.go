// Package fetch is the only part of the program that touches the network. It gets
// files politely, and treats the links in them as untrusted: see [Link].
package fetch

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/avast/retry-go/v4"
)

// The limits. All were set by eye.
const (
	MaxRedirects = 10
	attempts     = 4
	firstBackOff = time.Second      // it doubles with each attempt
	longestWait  = 10 * time.Minute // that a server may ask for
	patience     = time.Minute      // for an answer, and for each part of it
)

// ErrLogin is wrapped by the error for a file that is only given to those who have logged in.
var ErrLogin = errors.New("the library asks for a login, which Catchword cannot give")

// A Link is an address and where it came from. One that the user gave, or that
// came only through private hosts, is trusted and may lead to a private address.
type Link struct {
	URL     string
	Trusted bool
}

// Follow returns a link that was found in the document at l.
func (l Link) Follow(reference string) Link {
	reference = escaped(strings.TrimSpace(reference))
	base, err := url.Parse(escaped(l.URL))
	if err != nil || strings.Contains(reference, "://") {
		return Link{reference, l.Trusted}
	}
	if u, err := base.Parse(reference); err == nil {
		reference = u.String()
	}
	return Link{reference, l.Trusted}
}

// origin is the scheme and host of an address, and stray a sign that may not stand in the rest of it.
var (
	origin = regexp.MustCompile(`^(?:[a-zA-Z]+:)?//[^/?#]*`)
	stray  = regexp.MustCompile(`%[0-9a-fA-F]{2}|[^-\w.~:/?#\[\]@!$&'()*+,;=]`)
)

// escaped encodes the spaces and letters that libraries leave bare in an address. Package url
// would encode such a path anew, and so turn each %2F in an image's identifier into a slash.
func escaped(address string) string {
	start := origin.FindString(address)
	return start + stray.ReplaceAllStringFunc(address[len(start):], func(sign string) string {
		if len(sign) == len("%2F") && sign[0] == '%' {
			return sign
		}
		return url.PathEscape(sign)
	})
}

// A Network is what a client uses of the system. What is nil is the system's own.
type Network struct {
	Lookup func(ctx context.Context, host string) ([]netip.Addr, error)
	Dial   func(ctx context.Context, network, address string) (net.Conn, error)
	Proxy  func(*http.Request) (*url.URL, error)
	After  func(time.Duration) <-chan time.Time
}

// A Client fetches files. It is safe for concurrent use.
type Client struct {
	agent     string
	network   Network
	transport *http.Transport
	hosts     sync.Map // of host, by name

	mu     sync.Mutex
	resume time.Time // when the rest ends that a server has asked for
}

// New returns a client that gives the User-Agent.
func New(agent string, n Network) *Client {
	if n.Lookup == nil {
		n.Lookup = func(ctx context.Context, host string) ([]netip.Addr, error) {
			return net.DefaultResolver.LookupNetIP(ctx, "ip", host)
		}
	}
	if n.Dial == nil {
		n.Dial = (&net.Dialer{Timeout: patience / 4}).DialContext
	}
	if n.Proxy == nil {
		n.Proxy = http.ProxyFromEnvironment
	}
	if n.After == nil {
		n.After = time.After
	}
	c := &Client{agent: agent, network: n}
	c.transport = &http.Transport{Proxy: n.Proxy, DialContext: c.dial, ForceAttemptHTTP2: true, IdleConnTimeout: patience}
	return c
}

// Close ends the client's connections.
func (c *Client) Close() { c.transport.CloseIdleConnections() }

// A StatusError is an answer other than a file or a redirect.
type StatusError int

func (e StatusError) Error() string {
	return fmt.Sprintf("the server answered %d %s", int(e), http.StatusText(int(e)))
}

// A transient error may go away if the request is made again.
type transient struct {
	error
	wait time.Duration // that the server asked for
}

func (t transient) Unwrap() error { return t.error }

// Get returns a file of at most limit bytes, and the link at which it was found in the end.
func (c *Client) Get(ctx context.Context, l Link, limit int64) ([]byte, Link, error) {
	found := l
	data, err := retry.DoWithData(
		func() (data []byte, err error) {
			data, found, err = c.follow(ctx, l, limit)
			c.restFor(askedWait(err))
			return data, err
		},
		retry.Context(ctx), retry.Attempts(attempts), retry.LastErrorOnly(true), retry.WithTimer(timer(c.network.After)),
		retry.RetryIf(func(err error) bool { return errors.As(err, new(transient)) && askedWait(err) <= longestWait }),
		retry.Delay(firstBackOff), retry.DelayType(backOff),
	)
	switch wait := askedWait(err); {
	case ctx.Err() != nil:
		return nil, l, ctx.Err()
	case wait > longestWait:
		return nil, l, fmt.Errorf("%s: %w, and asks for a wait of %v; try again then", Shown(l.URL), err, wait.Round(time.Minute))
	case err != nil:
		return nil, l, fmt.Errorf("%s: %w", Shown(l.URL), err)
	}
	return data, found, nil
}

type timer func(time.Duration) <-chan time.Time

func (t timer) After(d time.Duration) <-chan time.Time { return t(d) }

func askedWait(err error) time.Duration {
	again, _ := errors.AsType[transient](err)
	return again.wait
}

// backOff leaves a wait that the server asked for to [Client.rest].
func backOff(attempt uint, err error, config *retry.Config) time.Duration {
	if askedWait(err) > 0 {
		return 0
	}
	return retry.BackOffDelay(attempt, err, config)
}

// restFor holds back all requests. Waits that overlap end with the last of them.
func (c *Client) restFor(wait time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if until := time.Now().Add(wait); wait > 0 && wait <= longestWait && until.After(c.resume) {
		c.resume = until
	}
}

// rest waits until requests may be made, which another answer may put off meanwhile.
func (c *Client) rest(ctx context.Context) {
	var waited time.Time
	for {
		c.mu.Lock()
		until := c.resume
		c.mu.Unlock()
		if until.Equal(waited) || time.Until(until) <= 0 {
			return
		}
		select {
		case <-ctx.Done():
		case <-c.network.After(time.Until(until)):
		}
		waited = until
	}
}

// Shown returns an address for a message: short, and without its password.
func Shown(address string) string {
	if u, err := url.Parse(address); err == nil {
		address = u.Redacted()
	}
	return fmt.Sprintf("%.300s", address)
}

func (c *Client) follow(ctx context.Context, l Link, limit int64) ([]byte, Link, error) {
	for range MaxRedirects + 1 {
		u, err := url.Parse(escaped(l.URL))
		if err != nil {
			return nil, l, errors.New("it is not an address")
		}
		l.Trusted, err = c.admit(ctx, u, l.Trusted)
		if err != nil {
			return nil, l, err
		}
		data, location, err := c.request(ctx, u, limit)
		if location == "" {
			return data, l, err
		}
		l = l.Follow(location)
	}
	return nil, l, fmt.Errorf("there are more than the limit of %d redirects", MaxRedirects)
}

// request returns a file, or else the location that it has moved to.
func (c *Client) request(ctx context.Context, u *url.URL, limit int64) (data []byte, location string, err error) {
	c.rest(ctx)
	req, err := http.NewRequest(http.MethodGet, u.String(), nil)
	if err != nil {
		return nil, "", err
	}
	req.Header.Set("User-Agent", c.agent)
	if password, given := u.User.Password(); given {
		req.SetBasicAuth(u.User.Username(), password)
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	stall := time.AfterFunc(patience, func() { cancel(fmt.Errorf("the server sent nothing for %v", patience)) })
	defer stall.Stop()
	res, err := c.transport.RoundTrip(req.WithContext(ctx))
	if err != nil {
		return nil, "", transient{error: cmp.Or(context.Cause(ctx), err)}
	}
	defer func() { _ = res.Body.Close() }()
	if location := res.Header.Get("Location"); res.StatusCode/100 == 3 && location != "" {
		return nil, location, nil
	}
	if res.StatusCode != http.StatusOK {
		return nil, "", refusal(res)
	}
	tooLarge := fmt.Errorf("the file is larger than the limit of %d MB", limit>>20)
	if res.ContentLength > limit {
		return nil, "", tooLarge
	}
	data, err = io.ReadAll(io.LimitReader(watchedReader{res.Body, stall}, limit+1))
	switch {
	case err != nil:
		return nil, "", transient{error: fmt.Errorf("the file was cut off: %w", cmp.Or(context.Cause(ctx), err))}
	case int64(len(data)) > limit:
		return nil, "", tooLarge
	}
	return data, "", nil
}

// A watchedReader puts off a timer for as long as data comes.
type watchedReader struct {
	io.Reader
	stall *time.Timer
}

func (r watchedReader) Read(p []byte) (int, error) {
	r.stall.Reset(patience)
	return r.Reader.Read(p)
}

func refusal(res *http.Response) error {
	status := StatusError(res.StatusCode)
	switch res.StatusCode {
	case http.StatusUnauthorized, http.StatusForbidden:
		return fmt.Errorf("%w: %w", status, ErrLogin)
	case http.StatusProxyAuthRequired:
		return fmt.Errorf("%w: the proxy asks for a login, which belongs in HTTPS_PROXY", status)
	case http.StatusRequestTimeout, http.StatusTooManyRequests, http.StatusInternalServerError, http.StatusBadGateway,
		http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return transient{status, retryAfter(res.Header.Get("Retry-After"))}
	}
	return status
}

// retryAfter reads a number of seconds or a date. It is 0 for anything else.
func retryAfter(header string) time.Duration {
	if seconds, err := strconv.ParseUint(strings.TrimSpace(header), 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if date, err := http.ParseTime(header); err == nil {
		return max(time.Until(date), 0)
	}
	return 0
}

// CheckNotHTML refuses a web page that was sent in place of a file, and tells a login page from others.
func CheckNotHTML(data []byte, wanted string) error {
	if !strings.HasPrefix(http.DetectContentType(data), "text/html") && !bytes.Contains(data[:min(len(data), 512)], []byte("<html")) {
		return nil
	}
	text := strings.ToLower(string(data[:min(len(data), 64<<10)]))
	mentions := func(word string) bool { return strings.Contains(text, word) }
	if slices.ContainsFunc([]string{"password", "log in", "login", "sign in", "shibboleth"}, mentions) {
		return fmt.Errorf("the server sent a web page and not %s: %w", wanted, ErrLogin)
	}
	return fmt.Errorf("the server sent a web page and not %s", wanted)
}
