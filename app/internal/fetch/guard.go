package fetch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// ErrPrivate is the refusal to follow a public host's link to a private address.
var ErrPrivate = errors.New("a public host may not lead to a private address, so this was not fetched")

var errLinkLocal = errors.New("link-local addresses are never fetched")

// A host is what a name stands for. It is looked up once, and connections go only to
// those addresses, so a name cannot pass the check as one thing and be reached as another.
type host struct {
	addresses []netip.Addr
	err       error
}

func (c *Client) resolve(ctx context.Context, name string) host {
	if address, err := netip.ParseAddr(name); err == nil {
		return host{addresses: []netip.Addr{address}}
	}
	name = strings.ToLower(name)
	if known, ok := c.hosts.Load(name); ok {
		return known.(host)
	}
	limited, cancel := context.WithTimeout(ctx, patience/4)
	defer cancel()
	addresses, err := c.network.Lookup(limited, name)
	if err != nil || len(addresses) == 0 {
		return host{err: cmp.Or(err, fmt.Errorf("%s has no address", name))}
	}
	known, _ := c.hosts.LoadOrStore(name, host{addresses: addresses})
	return known.(host)
}

// admit checks a link, and reports whether what it leads to may itself link to private addresses.
func (c *Client) admit(ctx context.Context, u *url.URL, trusted bool) (stillTrusted bool, err error) {
	if u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" {
		return false, errors.New("only http and https addresses are fetched")
	}
	proxy, err := c.network.Proxy(&http.Request{URL: u})
	if err != nil {
		return false, err
	}
	h := c.resolve(ctx, u.Hostname())
	if h.err != nil && proxy == nil {
		return false, transient{error: h.err}
	}
	// Behind a proxy a name may be known to the proxy alone.
	some := h.err != nil && isLocalName(u.Hostname())
	all := some
	if h.err == nil {
		some = slices.ContainsFunc(h.addresses, isPrivate)
		all = !slices.ContainsFunc(h.addresses, func(a netip.Addr) bool { return !isPrivate(a) })
	}
	switch {
	case some && !trusted:
		return false, ErrPrivate
	case slices.ContainsFunc(h.addresses, func(a netip.Addr) bool { return a.Unmap().IsLinkLocalUnicast() }):
		return false, errLinkLocal
	}
	return trusted && all, nil
}

func (c *Client) dial(ctx context.Context, network, address string) (net.Conn, error) {
	name, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, err
	}
	h := c.resolve(ctx, name)
	err = h.err
	for _, a := range h.addresses {
		var conn net.Conn
		conn, err = c.network.Dial(ctx, network, net.JoinHostPort(a.Unmap().String(), port))
		if err == nil {
			return conn, nil
		}
	}
	return nil, err
}

var (
	// reserved are the ranges of RFC 6890 that lead into a site's own network and that netip does not call private.
	reserved = []netip.Prefix{
		netip.MustParsePrefix("0.0.0.0/8"), netip.MustParsePrefix("100.64.0.0/10"), netip.MustParsePrefix("192.0.0.0/24"),
		netip.MustParsePrefix("198.18.0.0/15"), netip.MustParsePrefix("240.0.0.0/4"), netip.MustParsePrefix("::/96"),
		netip.MustParsePrefix("64:ff9b:1::/48"), netip.MustParsePrefix("fec0::/10"),
	}
	nat64, sixToFour = netip.MustParsePrefix("64:ff9b::/96"), netip.MustParsePrefix("2002::/16")
)

func isPrivate(a netip.Addr) bool {
	a = a.Unmap().WithZone("")
	switch b := a.As16(); {
	case nat64.Contains(a):
		a = netip.AddrFrom4([4]byte(b[12:]))
	case sixToFour.Contains(a):
		a = netip.AddrFrom4([4]byte(b[2:6]))
	}
	return !a.IsGlobalUnicast() || a.IsPrivate() || slices.ContainsFunc(reserved, func(p netip.Prefix) bool { return p.Contains(a) })
}

// isLocalName reports whether a name cannot be a public one. A last label that starts
// with a digit is an address in an odd spelling, such as 0x7f.1.
func isLocalName(name string) bool {
	name = strings.ToLower(strings.TrimSuffix(name, "."))
	dot := strings.LastIndexByte(name, '.')
	last := name[dot+1:]
	isPrivateZone := slices.Contains([]string{"localhost", "local", "localdomain", "internal", "lan", "home", "corp", "arpa"}, last)
	return dot < 0 || last == "" || last[0] <= '9' || isPrivateZone
}
