package external

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/machine/word"
)

// symbolsOf returns the shape of some data, and its rows in the words of the labels.
func symbolsOf(t *testing.T, src generators.Source, err error) (*symbolic.Shape, []string, error) {
	t.Helper()
	s, ok := src.(symbolic.Source)
	if err != nil || !ok {
		return nil, nil, err
	}
	r, err := src.Open(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	data, err := io.ReadAll(r)
	shape := s.Shape()
	var rows []string
	for row := range slices.Chunk(word.Cast[uint32](data), shape.Words()) {
		if head := symbolic.Head(row[0]); !head.Possible() {
			rows = append(rows, fmt.Sprint("impossible line ", head.Line()))
			continue
		}
		var labels []string
		for place, x := range row[len(row)-shape.Size:] {
			if shape.Kind == symbolic.Tokens {
				labels = append(labels, shape.Alphabet(place)[x])
			} else {
				labels = append(labels, shape.Labels[x])
			}
		}
		rows = append(rows, strings.Join(labels, " "))
	}
	if size := src.Info().Size; err == nil && size != 0 && size != int64(len(data)) {
		t.Errorf("the size is %d, and the stream has %d bytes", size, len(data))
	}
	return shape, rows, err
}

func fileSymbols(t *testing.T, text string, f Format) (*symbolic.Shape, []string, error) {
	t.Helper()
	f.Symbols = true
	src, err := File(t.Context(), saved(t, text), f)
	return symbolsOf(t, src, err)
}

func made(n int, row func(i int) string) []string {
	rows := make([]string, n)
	for i := range rows {
		rows[i] = row(i)
	}
	return rows
}

func lined(rows []string) string { return strings.Join(rows, "\n") + "\n" }

// written puts each row in a form, which may also take its number.
func written(rows []string, form, between string) string {
	return lined(made(len(rows), func(i int) string {
		return strings.NewReplacer("ROW", strings.ReplaceAll(rows[i], " ", between), "NUMBER", fmt.Sprint(i+1)).Replace(form)
	}))
}

func picks(r *rand.Rand, n, size int, labels ...string) []string {
	return made(n, func(int) string {
		return strings.Join(made(size, func(int) string { return labels[r.IntN(len(labels))] }), " ")
	})
}

func drawsOf(r *rand.Rand, n, k, balls int, sorted bool) []string {
	return made(n, func(int) string {
		draw := r.Perm(balls)[:k]
		if sorted {
			slices.Sort(draw)
		}
		return strings.Join(made(k, func(i int) string { return fmt.Sprint(draw[i] + 1) }), " ")
	})
}

func TestSymbolsAsPeopleSaveThem(t *testing.T) {
	r := random()
	rolls, flips := picks(r, 200, 1, strings.Fields("1 2 3 4 5 6")...), picks(r, 200, 1, "H", "T")
	digits := picks(r, 3000, 1, strings.Split("0123456789", "")...)
	decks, draws := drawsOf(r, 60, 8, 8, false), drawsOf(r, 300, 5, 40, true)
	pockets, prizes := picks(r, 300, 1, "0", "00", "1", "2"), picks(r, 100, 1, "no prize", "small prize", "jackpot")
	tokens, faces := picks(r, 200, 20, strings.Split("0123456789abcdef", "")...), picks(r, 99, 1, "⚀", "⚁", "⚂")
	groups := made(100, func(i int) string {
		return strings.Join(digits[30*i:30*i+15], "") + " " + strings.Join(digits[30*i+15:30*i+30], "")
	})
	const die, deck, lottery = "outcomes:n=6", "permutation:n=8", "draw:n=40,k=5"
	for name, c := range map[string]struct {
		text, column, dist string
		want               []string
	}{
		"one a line":           {lined(rolls), "", die, rolls},
		"Windows":              {inUTF16("\ufeff"+strings.Join(rolls, "\r\n"), binary.LittleEndian), "", die, rolls},
		"old Mac":              {strings.Join(rolls, "\r"), "", die, rolls},
		"gzipped":              {gzipped(lined(rolls)), "", die, rolls},
		"title and comments":   {"My red die\n# thrown by hand\n\n" + written(rolls, "ROW # fine", ""), "", die, rolls},
		"spreadsheet":          {"Rolls;\nNo;Result\n" + written(rolls, `NUMBER;"ROW"`, "") + "Total;700\n", "", die, rolls},
		"sentences":            {written(rolls, "Roll NUMBER: ROW", ""), "", die, rolls},
		"pandas":               {",0\n" + written(rolls, "NUMBER,ROW.0", ""), "", die, rolls},
		"NumPy":                {written(rolls, "ROW.000000000000000000e+00", ""), "", die, rolls},
		"a list":               {"rolls = [" + strings.Join(rolls, ", ") + "]", "", die, rolls},
		"a string of rolls":    {strings.Join(rolls, ""), "", die, rolls},
		"a named column":       {"who,roll\n" + written(rolls, "p NUMBER,ROW", ""), "ROLL", die, rolls},
		"flips":                {strings.Join(flips, ""), "", "outcomes:n=2", flips},
		"faces":                {strings.Join(faces, ""), "", "outcomes:n=3", faces},
		"a constant":           {"3." + strings.Join(digits, ""), "", "outcomes:n=10", digits},
		"a table of digits":    {written(groups, "NUMBER ROW", " "), "2-3", "outcomes:n=10", digits},
		"roulette":             {lined(pockets), "", "outcomes:n=4", pockets},
		"phrases":              {"Prize won\n" + lined(prizes), "", "outcomes:n=3", prizes},
		"decks":                {lined(decks), "", deck, decks},
		"decks as lists":       {written(decks, "[ROW]", ", "), "", deck, decks},
		"decks as JSON":        {"[" + strings.ReplaceAll(written(decks, "[ROW],", ","), "\n", "") + "]", "", deck, decks},
		"decks cut short":      {lined(decks) + "3 1 2", "", deck, decks},
		"draws in a cell":      {"date,balls,prize\n" + written(draws, `2020-01-01,ROW,"1,000,000"`, " "), "", lottery, draws},
		"draws across columns": {"No,B1,B2,B3,B4,B5,Extra\n" + written(draws, "NUMBER,ROW,NUMBER", ","), "", lottery, draws},
		"draws with hyphens":   {written(draws, "ROW", "-"), "", lottery, draws},
		"draws with a bonus":   {written(draws, "ROW 7", " "), "", lottery, draws},
		"tokens":               {written(tokens, "key_ROW==", ""), "", "tokens", tokens},
		"tokens in a table":    {"id,token\n" + written(tokens, `NUMBER,"ROW"`, ""), "", "tokens", tokens},
	} {
		t.Run(name, func(t *testing.T) { readsAsSymbols(t, c.text, c.column, c.dist, c.want) })
	}
}

func TestSymbolsPastTheSample(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads several MiB of text")
	}
	r := random()
	long, decks := picks(r, 700000, 1, "9", "10", "11", "12"), drawsOf(r, 60, 8, 8, false)
	t.Run("one a line", func(t *testing.T) { readsAsSymbols(t, lined(long), "", "outcomes:n=4", long) })
	t.Run("one very long line", func(t *testing.T) { readsAsSymbols(t, strings.Join(long, ","), "", "outcomes:n=4", long) })
	t.Run("many decks", func(t *testing.T) {
		readsAsSymbols(t, strings.Repeat(lined(decks)+"\n# more\n", 2000), "", "permutation:n=8", slices.Repeat(decks, 2000))
	})
}

// readsAsSymbols checks the rows that a text gives, from a file and from a pipe.
func readsAsSymbols(t *testing.T, text, column, dist string, want []string) {
	t.Helper()
	shape, rows, err := fileSymbols(t, text, Format{Column: column})
	if err != nil || shape == nil || shape.String() != dist || !slices.Equal(rows, want) {
		t.Fatalf("from a file: %v with %d rows, %v", shape, len(rows), err)
	}
	src, err := Reader(t.Context(), "-", ragged(text, 5000), Format{Symbols: true, Column: column})
	if _, rows, err = symbolsOf(t, src, err); err != nil || !slices.Equal(rows, want) {
		t.Errorf("from a pipe: %d rows, %v", len(rows), err)
	}
}

func TestNumbersAndBytesAreNoSymbols(t *testing.T) {
	r := random()
	for _, form := range thinned(2, []func() string{
		func() string { return fmt.Sprint(r.Uint32()) },
		func() string { return fmt.Sprint(r.Uint64()) },
		func() string { return fmt.Sprint(r.IntN(256)) },
		func() string { return fmt.Sprint(r.Float64()) },
		func() string { return fmt.Sprintf("%016x", r.Uint64()) },
		func() string { return fmt.Sprintf("%02x %02x", r.IntN(256), r.IntN(256)) },
		func() string { return fmt.Sprintf("%010d %010d", r.Uint32(), r.Uint32()) },
		func() string { return fmt.Sprintf("%032b", r.Uint32()) },
		func() string { return fmt.Sprint(r.Uint32(), r.Uint32(), r.Uint32()) },
	}) {
		text := lined(made(5000, func(int) string { return form() }))
		if shape, _, err := fileSymbols(t, text, Format{}); shape != nil || err != nil {
			t.Errorf("%.40q: %v, %v", text, shape, err)
		}
	}
}

func TestStatedSymbols(t *testing.T) {
	for _, c := range []struct {
		text string
		f    Format
		want string
	}{
		{"1 2 3\n4 4 5\n\n9 1 2\n", Format{Dist: "draw:n=6,k=3"}, "1 2 3|impossible line 2|impossible line 4"},
		{"0\n1\n2\n2\n0\n1\n", Format{Dist: "permutation:n=3"}, "0 1 2|2 0 1"},
		{"heads\nTAILS\n", Format{Dist: "outcomes:labels=Heads/Tails/Edge"}, "Heads|Tails"},
		{"\x01\x06\x03", Format{Input: Raw, Width: 8, Range: Range{1, 6}}, "1|6|3"},
	} {
		if _, rows, err := fileSymbols(t, c.text, c.f); err != nil || strings.Join(rows, "|") != c.want {
			t.Errorf("%q: %q, %v", c.text, rows, err)
		}
	}
}

func TestBadSymbols(t *testing.T) {
	r := random()
	rolls, decks := lined(picks(r, 200, 1, "1", "2", "3", "4")), lined(drawsOf(r, 30, 6, 6, false))
	tokens := written(picks(r, 200, 20, strings.Split("0123456789abcdef", "")...), "ROW", "")
	for _, c := range []struct{ text, dist, want string }{
		{"3 17 22\n40 8 5\n12 31 7\n9 44 1\n", "", "give --dist draw:n=44,k=3 if the rows are draws without replacement, or --dist outcomes"},
		{rolls + "41\n" + rolls, "", `line 201: "41" is only 1 of the 401 symbols`},
		{rolls + "n/a\n" + rolls, "", `line 201: "n/a"`},
		{rolls, "outcomes:n=3,first=1", `"4" is not among 1, 2 and 3`},
		{rolls, "outcomes:first=5", "--dist gives first=5, and its numbers span 1..4"},
		{decks, "draw:first=9", "--dist gives first=9, and its numbers span 1..6"},
		{rolls, "permutation", "--dist must give n"},
		{decks + "1 2 3\n" + decks, "", "line 31 has 3 symbols, and the other rows have 6"},
		{decks, "draw:n=9,k=4", "its rows have 6 symbols, and --dist gives k=4"},
		{lined(made(60, func(i int) string { return drawsOf(r, 1, 10+i%9, 30, false)[0] })), "", "the rows differ in length"},
		{strings.NewReplacer("4", "1", "5", "2", "6", "3").Replace(decks), "", "give each card a name of its own"},
		{"face,count\n1,10\n2,12\n3,9\n4,11\n", "", "table of counts"},
		{lined(drawsOf(r, 3, 1025, 1025, false)), "", "the limit for a deck or a draw is 1024"},
		{strings.Repeat("xy", 200) + "\n", "tokens", "the limit is 256"},
		{lined(made(70000, func(i int) string { return fmt.Sprint("n_", i) })), "outcomes", "the limit of 65536"},
		{tokens + "0123456789abcde\n" + tokens, "", "line 201 has a token of 15 characters"},
		{tokens + "0123456789abcdef012?\n" + tokens, "", `line 201: "?" is not among`},
		{"\x00\x01\x02\x03", "outcomes", "--width 8 --range 1..6"},
	} {
		if _, _, err := fileSymbols(t, c.text, Format{Dist: c.dist}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.30q as %q: %v, want %q", c.text, c.dist, err, c.want)
		}
	}
}

// Tokens that vary in length are tested without their first character.
func TestTokensThatVaryOnlyInLengthHaveAnAlphabetToFail(t *testing.T) {
	text := lined(picks(random(), 300, 1, "a5555555", "b555555555"))
	if shape, _, err := fileSymbols(t, text, Format{Dist: "tokens"}); err != nil || len(shape.Labels) < 2 {
		t.Errorf("%+v, %v", shape, err)
	}
}

// A file that is longer than its sample is opened a second time, for a survey.
func TestSurveyOfStatedSymbolsYieldsToTheContext(t *testing.T) {
	rolls := strings.Repeat("1\n2\n3\n", sampleBytes/5)
	_, err := recognise("rolls", Format{Dist: "outcomes"},
		func() (io.Reader, error) { return strings.NewReader(rolls), nil },
		func() (io.ReadCloser, error) { return nil, context.Canceled })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzSymbols(f *testing.F) {
	for _, seed := range []string{"1\n2\n3\n1\n2\n3\n1\n1\n2\n2\n", "a,b\n1,H\n2,T\n", "[[1,2],[2,1]]", "k_ab12cd34\nk_9f8e7d6c\n", "3.\n14159"} {
		f.Add(seed, uint8(0))
	}
	dists := []string{"", "outcomes", "permutation", "draw", "tokens", "draw:n=5,k=2", "permutation:n=3", "outcomes:n=4", "tokens:alphabet=hex"}
	f.Fuzz(func(t *testing.T, text string, dist uint8) {
		src, err := Reader(t.Context(), "-", strings.NewReader(text), Format{Symbols: true, Dist: dists[int(dist)%len(dists)]})
		if shape, _, _ := symbolsOf(t, src, err); shape != nil && (len(shape.Labels) < 2 || shape.Size < 1) {
			t.Errorf("%+v", shape)
		}
	})
}

func TestADieThatLacksAnEndFaceIsNoted(t *testing.T) {
	for faces, noted := range map[string]bool{"12345": true, "23456": true, "01234": true, "123456": false, "123": false, "56789": false} {
		text := lined(picks(random(), 300, 1, strings.Split(faces, "")...))
		shape, _, err := fileSymbols(t, text, Format{})
		if err != nil || strings.Contains(strings.Join(shape.Notes, " "), "outcomes:n=6") != noted {
			t.Fatalf("%s: %+v, %v", faces, shape, err)
		}
		if !noted {
			continue
		}
		if shape, _, err = fileSymbols(t, text, Format{Dist: "outcomes:n=6"}); err != nil || len(shape.Labels) != 6 {
			t.Errorf("%s, as the note advises: %+v, %v", faces, shape, err)
		}
	}
}
