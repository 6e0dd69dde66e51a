package server

import (
	"net"
	"net/netip"
	"sync"
)

// withSpare is the limit on connections that goes with one on visitors. The rest
// are logging in, or being told that the server is full.
func withSpare(visitors int) int { return 2*visitors + 8 }

// headcount admits so many in all, and so many from each address.
type headcount struct {
	most, each int
	mu         sync.Mutex
	total      int
	from       map[netip.Prefix]int
}

// origin is an IPv4 address or an IPv6 /64, all of which one machine can use.
func origin(address net.Addr) netip.Prefix {
	parsed, _ := netip.ParseAddrPort(address.String())
	ip := parsed.Addr().Unmap()
	prefix, _ := ip.Prefix(min(ip.BitLen(), 64))
	return prefix
}

// enter takes a place, if there is one. leave gives it back, and may be called more than once.
func (h *headcount) enter(address net.Addr) (leave func(), ok bool) {
	key := origin(address)
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.total >= h.most || h.from[key] >= h.each {
		return nil, false
	}
	if h.from == nil {
		h.from = map[netip.Prefix]int{}
	}
	h.total++
	h.from[key]++
	return sync.OnceFunc(func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		h.total--
		h.from[key]--
		if h.from[key] == 0 {
			delete(h.from, key)
		}
	}), true
}

func (h *headcount) count() int {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.total
}
