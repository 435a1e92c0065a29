package units

import "io"

// Prefetch returns r's bytes, which another goroutine reads some way ahead. That is for a
// reader that has much work to do and never waits, since Close waits for its last Read.
func Prefetch(r io.ReadCloser) io.ReadCloser {
	const blocks, blockBytes = 3, 256 << 10
	p := &prefetcher{source: r, full: make(chan block, blocks), free: make(chan []byte, blocks)}
	for range blocks {
		p.free <- make([]byte, blockBytes)
	}
	go func() {
		defer close(p.full)
		for buffer := range p.free {
			n, err := r.Read(buffer)
			p.full <- block{buffer[:n], err}
			if err != nil {
				return
			}
		}
	}()
	return p
}

type block struct {
	data []byte
	err  error
}

type prefetcher struct {
	source io.Closer
	full   chan block
	free   chan []byte
	// current has been read up to used.
	current block
	used    int
	closed  bool
}

func (p *prefetcher) Read(dst []byte) (int, error) {
	for p.used == len(p.current.data) {
		if p.current.err != nil {
			return 0, p.current.err
		}
		if spent := p.current.data; spent != nil {
			p.free <- spent[:cap(spent)]
		}
		p.current, p.used = <-p.full, 0
	}
	n := copy(dst, p.current.data[p.used:])
	p.used += n
	return n, nil
}

func (p *prefetcher) Close() error {
	if p.closed {
		return nil
	}
	p.closed, p.current, p.used = true, block{err: io.ErrClosedPipe}, 0
	close(p.free)
	for range p.full { // until the goroutine has ended
	}
	return p.source.Close()
}
