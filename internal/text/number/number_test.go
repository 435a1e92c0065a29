package number

import "testing"

func TestBig(t *testing.T) {
	for text, want := range map[string]string{
		"010": "10", "0xFF": "255", "2^31-1": "2147483647", "2^64+0x10": "18446744073709551632", "-7": "-7", "13^13": "302875106592253",
	} {
		if got, err := Big(text); err != nil || got.String() != want {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "1e3", "2^", "0x", "2^99999999999999999999", "3^70000", "1.5", "2^3-"} {
		if got, err := Big(text); err == nil {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestSize(t *testing.T) {
	for text, want := range map[string]int64{"4096": 4096, "10MB": 1e7, "1GiB": 1 << 30, "1.5 kib": 1536, "2^30": 1 << 30} {
		if got, err := Size(text); err != nil || got != want {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "0", "-1", "1,5GB", "ten", "5XB", "99EiB"} {
		if got, err := Size(text); err == nil {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestBytes(t *testing.T) {
	for n, want := range map[int64]string{0: "0 B", 999: "999 B", 4096: "4 KiB", 999_999: "1 MB", 907872336: "908 MB", 2 << 30: "2 GiB"} {
		if got := Bytes(n); got != want {
			t.Errorf("%d: got %s, want %s", n, got, want)
		}
	}
}

func TestList(t *testing.T) {
	if list, err := List("9, 3-5,1,4"); err != nil || Ranges(list) != "1,3-5,9" || len(list) != 5 {
		t.Errorf("got %v, %v", list, err)
	}
	for _, text := range []string{"", "1,", "5-3", "-1", "a", "1-99999999999"} {
		if got, err := List(text); err == nil {
			t.Errorf("%q: got %v", text, got)
		}
	}
}
