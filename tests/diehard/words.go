package diehard

import "github.com/crush-rng/crush/tests"

// wordRange is the number of values of a word.
const wordRange = 1 << 32

// consume feeds a test that reads a variable number of words. Scan returns how many
// of the words it used, which must be all of them unless it is done.
func consume(in *tests.Input, scan func(words []uint32) (used int, done bool)) error {
	for {
		words, err := in.Peek(1)
		if err != nil {
			return err
		}
		used, done := scan(words)
		in.Discard(used)
		if done {
			return nil
		}
	}
}

// bit returns 1 for true and 0 for false. It compiles without a branch.
func bit(b bool) uint {
	if b {
		return 1
	}
	return 0
}
