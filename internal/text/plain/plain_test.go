package plain

import "testing"

func TestControlsAreSpelledOut(t *testing.T) {
	const text = "ν² \x1b[2J\u009b\u202e\r\nnext"
	if got, want := Line(text), `ν² \x1b[2J\u009b\u202e\r\nnext`; got != want {
		t.Errorf("Line gave %q, want %q", got, want)
	}
	if got, want := Lines(text), `ν² \x1b[2J\u009b\u202e\r`+"\nnext"; got != want {
		t.Errorf("Lines gave %q, want %q", got, want)
	}
}
