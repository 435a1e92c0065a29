// Package generators defines the sources of bits that crush tests.
//
// A [Source] is a sequence of values of one width. Start with one of these:
//
//   - [FromSeed], [FromSeed32], [FromRand], [FromFunc] or [FromMixer], for Go code of your own;
//   - package catalogue, for a known generator or a member of a family;
//   - package external, for a file, a pipe or a command.
//
// [Interleave], [Sum], [Xor] and [View.Of] make one source from others, and package
// battery tests it.
//
// A generator of the catalogue is an [Entry], which also says what is known about
// it. [Entry.New] gives a [Generator] for a program to draw from, which can jump
// and save its state. To give a generator of your own all that, and a [Structure]
// for the theory packages, write an Entry around an [Engine]. A source with no
// Engine can still tell its period and structure, by being [Described].
package generators

import (
	"context"
	"errors"
	"fmt"
	"io"
)

// A Source describes itself and opens streams of its values.
type Source interface {
	// Info returns the same description at every call.
	Info() Info
	// Open starts a stream of little-endian values, each Info().Width bits
	// wide. A source that cannot be seeded ignores the seed. A read that waits
	// for data returns when ctx ends. Unless the source's Access is Once, Open
	// may be called many times, and concurrently.
	Open(ctx context.Context, seed uint64) (io.ReadCloser, error)
}

// Info describes a source.
type Info struct {
	// Name is the source as the command line takes it.
	Name string
	// Width is the size of a value in bits: 8, 16, 32 or 64.
	Width int
	// Bits is how many bits of a value, from the top, are claimed to be random.
	Bits int
	// View is the view that the values went through.
	View View
	// Interleave is how many streams are read in turn, or 0 for one stream, and
	// Split how they were made.
	Interleave int
	Split      Split
	// Access says what a second call of Open gives.
	Access Access
	// Seeds are the seeds that a Seeded source takes. Nil stands for all.
	Seeds Seeds
	// Size is the length of a Stored source's values in bytes, whatever the length
	// of the text that they are read from.
	Size int64
	// File is set if the values are read from a file or a folder.
	File *File
	// Opaque marks a source whose streams are costly to open, or may differ for
	// one seed, such as a command. A stream of it is never opened twice to
	// share out the work of one test.
	Opaque bool
	// Mixer marks a mixing function f, whose stream is f(seed), f(seed+1), and so on.
	// It says nothing of a view or an interleaving of one.
	Mixer bool
	// Reading says what outside data was taken for, such as "decimal text", and
	// how streams were interleaved. It is "" for a generator as it is.
	Reading string
	// Warnings say where that reading rests on a guess that could hide a flaw or
	// make one, each with its remedy.
	Warnings []string
	// Doubts, if it is not nil, is called when the source has failed. It returns
	// the signs that the data was read in the wrong way, each with its remedy. It
	// may read the start of the data again, but never waits long for it.
	Doubts func() []string
	// Noise, if it is not nil, is called likewise. It returns nil unless the values look
	// like the raw noise of a device.
	Noise func() *Noise
}

// A File is the bytes that a source reads, as they are stored.
type File struct {
	Bytes int64
	// Count is set for a folder. It is how many files are joined.
	Count int
	// SHA256 returns their digest in hexadecimal. It may have to read them all.
	SHA256 func(context.Context) (string, error)
}

// Access says how often, and from where, a source can be read.
type Access int

const (
	// Once is a single stream that cannot be rewound: a pipe or a Go value.
	Once Access = iota
	// Restartable starts again at each Open, with values that may or may not be
	// the same: a command that takes no seed.
	Restartable
	// Stored gives the same Size bytes at each Open: a file.
	Stored
	// Seeded gives a stream for each seed.
	Seeded
)

// Validate reports an Info that no source may have.
func (i Info) Validate() error {
	switch {
	case i.Width != 8 && i.Width != 16 && i.Width != 32 && i.Width != 64:
		return fmt.Errorf("width %d is not 8, 16, 32 or 64", i.Width)
	case i.Bits < 1 || i.Bits > i.Width:
		return fmt.Errorf("a value of width %d cannot carry %d bits", i.Width, i.Bits)
	case i.Access < Once || i.Access > Seeded:
		return fmt.Errorf("unknown access %d", int(i.Access))
	case i.Access == Stored && i.Size < 0:
		return fmt.Errorf("a stored source cannot have %d bytes", i.Size)
	}
	return nil
}

// infoOf returns the Info of a caller's source, if that is one to build on.
func infoOf(src Source) (Info, error) {
	if e, isEntry := src.(*Entry); src == nil || isEntry && e == nil {
		return Info{}, errors.New("the source is nil")
	}
	info := src.Info()
	return info, info.Validate()
}

// derived is a source whose streams are those of another, rewritten.
type derived struct {
	inner   Source
	info    Info
	known   *Entry
	rewrite func(io.ReadCloser) io.ReadCloser
}

func (d derived) Info() Info { return d.info }

func (d derived) Describe() *Entry { return d.known }

func (d derived) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	r, err := d.inner.Open(ctx, seed)
	if err != nil {
		return nil, err
	}
	return d.rewrite(r), nil
}
