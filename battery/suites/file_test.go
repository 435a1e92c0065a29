package suites

import (
	"fmt"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/tests/values"
)

const gapFile = `# A battery of one test.
[[test]]
name = "Gap"
gaps = 2e5
drop = 22
high = "1/256"
`

func TestRead(t *testing.T) {
	want := values.Gap{Gaps: 2e5, Drop: 22, High: 1.0 / 256}
	utf16 := "\xff\xfe" + strings.Join(strings.Split(gapFile, ""), "\x00") + "\x00"
	for _, text := range []string{
		gapFile, "\ufeff" + gapFile, utf16, strings.ReplaceAll(gapFile, "\n", "\r\n"), strings.TrimSpace(gapFile),
		strings.NewReplacer("2e5", "200_000", "22", `"2^4+6"`, `"1/256"`, "0.00390625").Replace(gapFile),
	} {
		if b, err := Read("mine.toml", strings.NewReader(text)); err != nil || len(b.Rows) != 1 || b.Rows[0] != (battery.Row{Number: 1, Test: want}) {
			t.Errorf("%q: got %+v, %v", text, b, err)
		}
	}
}

func TestReadRefusesNil(t *testing.T) {
	if _, err := Read("mine.toml", nil); err == nil {
		t.Error("read a battery from no reader")
	}
}

func TestReadNamesTheLine(t *testing.T) {
	var manyKeys strings.Builder
	for i := range 200 {
		fmt.Fprintf(&manyKeys, "key%d = 1\n", i)
	}
	for _, c := range []struct{ old, replacement, want string }{
		{`"Gap"`, `"Gpa"`, `line 3: unknown test "Gpa"; did you mean "Gap"?`},
		{"drop", "dorp", `line 5: Gap: unknown key "dorp"; did you mean "drop"?`},
		{"22", "40", "line 5: drop is 40, and must be from 0 to 31"},
		{"22", "2.5", "line 5: drop: 2.5 is not a whole number"},
		{"22", "1e30", "line 5: drop: 1e30 is out of range"},
		{"22", "true", `line 5: drop: "true" is not a number`},
		{"22", "nan", `line 5: drop: "nan" is not a number`},
		{"22", "[1, 2]", "line 5: drop takes a single value"},
		{"22", "22\ndrop = 3", "line 6: drop is given twice, first on line 5"},
		{"drop =", manyKeys.String() + "drop =", "line 103: the table has more than 100 keys"},
		{"drop =", "drop", "line 5: "},
		{`"1/256"`, `"1/256`, "line 6: "},
		{"gaps = 2e5\n", "", "line 2: Gap needs gaps"},
		{"name = \"Gap\"\n", "", "line 2: the test has no name"},
		{"[[test]]", "[test]", "line 2: expected [[test]]"},
		{gapFile, "", "has no [[test]] table"},
	} {
		_, err := Read("mine.toml", strings.NewReader(strings.Replace(gapFile, c.old, c.replacement, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q for %q: got %v, want %s", c.replacement, c.old, err, c.want)
		}
	}
}

// Whatever a file says, reading it ends without a panic, and what it gives is valid.
func FuzzRead(f *testing.F) {
	f.Add(gapFile)
	for _, kind := range Kinds() {
		text := "[[test]]\nname = '" + kind.Name + "'\n"
		for _, key := range kind.Keys {
			text += key + " = 8\n"
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if b, err := Read("fuzz", strings.NewReader(text)); err == nil {
			if _, err := b.Needs(0); err != nil {
				t.Errorf("read a battery that cannot run: %v", err)
			}
		}
	})
}
