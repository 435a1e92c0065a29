package args

import (
	"slices"
	"strings"
	"testing"
)

func TestCanonicalForm(t *testing.T) {
	for text, want := range map[string]string{
		"normal":                     "normal",
		"Normal: ":                   "normal",
		" Gamma : shape = 2, rate=1": "gamma:shape=2,rate=1",
		"korobov:n=61,,a=17,":        "korobov:n=61,a=17",
		`sobol:file=C:\a=b.txt`:      `sobol:file=C:\a=b.txt`,
	} {
		if a := Split(text); a.Err() != nil || a.String() != want {
			t.Errorf("%q gives %q and %v, want %q", text, a, a.Err(), want)
		}
	}
}

func TestLeadingValue(t *testing.T) {
	for text, want := range map[string]string{
		"c:path/to/Rng.c,next=f": "c:file=path/to/Rng.c,next=f",
		"c:./a=b.c":              "c:file=./a=b.c",
		"c:next=f,file=rng.c":    "c:next=f,file=rng.c",
		"c:,next=f":              "c:next=f",
		"c":                      "c",
	} {
		if a := SplitLeading(text, "file"); a.Err() != nil || a.String() != want {
			t.Errorf("%q gives %q and %v, want %q", text, a, a.Err(), want)
		}
	}
}

func TestCut(t *testing.T) {
	for _, c := range []struct{ text, rest, value string }{
		{"normal:method=polar", "normal", "polar"},
		{"normal:method=polar,sd=2", "normal:sd=2", "polar"},
		{"normal:sd=2, method = polar,mean=1", "normal:sd=2,mean=1", "polar"},
		{"normal:method=", "normal", ""},
		{`C:\Weights.txt,method=alias`, `C:\Weights.txt`, "alias"},
		{"Weights.txt:method=alias", "Weights.txt", "alias"},
		{"weights:file=method=1,", "weights:file=method=1,", ""},
	} {
		if rest, value := Cut(c.text, "method"); rest != c.rest || value != c.value {
			t.Errorf("%q gives %q and %q, want %q and %q", c.text, rest, value, c.rest, c.value)
		}
	}
}

func TestGetters(t *testing.T) {
	a := Split("x:m=2^64,n=0x34,z=1/2^63,k=3/4,p=2^3,w=0.5/1e2")
	if a.Big("m").String() != "18446744073709551616" || a.Int("n", 1, 52) != 52 || a.Float("p", Required) != 8 || a.Float("q", 7) != 7 {
		t.Error("a number is misread")
	}
	if !slices.Equal(a.Uint64s("z"), []uint64{1, 1 << 63}) || !slices.Equal(a.Ints("k", 3, 4), []int{3, 4}) || !slices.Equal(a.List("w"), []float64{0.5, 100}) {
		t.Error("a list is misread")
	}
	if err := a.Err(); err != nil {
		t.Error(err)
	}
}

func TestFirstFaultIsKept(t *testing.T) {
	for text, want := range map[string]string{
		"x":                      "parameter size is missing",
		"x:5":                    `"5" is not of the form key=value`,
		"x:size=":                `"size=" is not of the form key=value`,
		"x:size=1,size=2":        "parameter size is given twice",
		"x:szie=1":               `unknown parameter "szie"; did you mean "size"?`,
		"x:size=1/2":             "parameter size is one number, not a list",
		"x:size=2^64":            "parameter size is 2^64, and must be from 1 to 9",
		"x:size=big":             "parameter size: ",
		"x:size=1,rate=1,mean=2": "give rate or mean, not both",
	} {
		a := Split(text)
		a.Allow("size", "rate=1 or mean")
		if size := a.Int("size", 1, 9); size != 1 {
			t.Errorf("%q gives the size %d, want 1", text, size)
		}
		if err := a.Err(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}
