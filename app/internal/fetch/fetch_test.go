package fetch

import (
	"bufio"
	"context"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// answering returns a client whose connections are pipes to a function, which gives the status and headers for a request.
func answering(answer func(*http.Request) string) *Client {
	return New("test", Network{
		Proxy: func(*http.Request) (*url.URL, error) { return nil, nil },
		Dial: func(context.Context, string, string) (net.Conn, error) {
			near, far := net.Pipe()
			go func() {
				if r, err := http.ReadRequest(bufio.NewReader(far)); err == nil {
					_, _ = fmt.Fprintf(far, "HTTP/1.0 %s\r\n\r\n", answer(r))
				}
				_ = far.Close()
			}()
			return near, nil
		},
	})
}

var manifest = Link{URL: "http://127.0.0.1/Bücher alt/a%2Fb/manifest", Trusted: true}

func TestAddressesKeepTheirEscapes(t *testing.T) {
	for reference, want := range map[string]string{
		"http://127.0.0.1/iiif/a%2Fb c/info.json": "/iiif/a%2Fb%20c/info.json",
		"/Kräuter%2f1/full/!9,9/0/default.jpg":    "/Kr%C3%A4uter%2f1/full/!9,9/0/default.jpg",
		"page 1":                                  "/B%C3%BCcher%20alt/a%2Fb/page%201",
		"/100%/a%2Fb?file=a b%2F€":                "/100%25/a%2Fb?file=a%20b%2F%E2%82%AC",
	} {
		asked := make(chan string, 1)
		c := answering(func(r *http.Request) string {
			asked <- r.RequestURI
			return "200 OK"
		})
		if _, _, err := c.Get(t.Context(), manifest.Follow(reference), 9); err != nil {
			t.Fatal(err)
		}
		if got := <-asked; got != want {
			t.Errorf("%s was asked for as %s, want %s", reference, got, want)
		}
	}
}

func TestWaitsThatTheServerAsksForOverlap(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		c := answering(func(r *http.Request) string {
			switch since := time.Since(start); {
			case since == 0:
				time.Sleep(time.Second) // so that both requests are under way
				return "429 Too Many Requests\r\nRetry-After: " + r.URL.Path[1:]
			case since < 61*time.Second:
				t.Errorf("a request came after %v", since)
			}
			return "200 OK"
		})
		var workers sync.WaitGroup
		for _, wait := range []string{"/40", "/60"} {
			workers.Go(func() {
				if _, _, err := c.Get(t.Context(), manifest.Follow(wait), 9); err != nil {
					t.Error(err)
				}
			})
		}
		workers.Wait()
		if got := time.Since(start); got != 61*time.Second {
			t.Errorf("both were done after %v on the test's clock, want 61s", got)
		}
	})
}
