package number

import "testing"

func TestShort(t *testing.T) {
	for text, want := range map[string]string{
		"1": "1", "65535": "65535", "2^29": "2^29", "2^31-2": "2^31 - 2", "2^64+13": "2^64 + 13",
		"2^19937-1": "2^19937 - 1", "0x3fffffffffffff80000000": "(2^55 - 1)·2^31",
		"6953607871644": "6953607871644", "3^100": "about 2^158.50",
	} {
		n, err := Big(text)
		if err != nil {
			t.Fatal(err)
		}
		if got := Short(n); got != want {
			t.Errorf("Short(%s) = %q, want %q", text, got, want)
		}
	}
}

func TestLiteralIsReadBack(t *testing.T) {
	for text, want := range map[string]string{"7": "7", "2147483647": "2^31-1", "0x3fffffffffffff80000000": "77371252455336265033711616"} {
		n, err := Big(text)
		if err != nil {
			t.Fatal(err)
		}
		if got := Literal(n); got != want {
			t.Errorf("Literal(%s) = %q, want %q", text, got, want)
		}
	}
}
