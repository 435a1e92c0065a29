package law

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func parse(t testing.TB, text string) *Law {
	t.Helper()
	l, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func near(got, want, tolerance float64) bool {
	return got == want || math.Abs(got-want) <= tolerance*math.Abs(want)
}

func TestLawsMatchOutsideValues(t *testing.T) {
	data, err := os.ReadFile("testdata/outside.txt")
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	for line := range strings.Lines(string(data)) {
		if line[0] == '#' {
			continue
		}
		fields := strings.Fields(line)
		l := parse(t, fields[0])
		seen[strings.Split(fields[0], ":")[0]] = true
		var want []float64
		for _, field := range fields[2:] {
			x, _ := strconv.ParseFloat(field, 64)
			want = append(want, x)
		}
		if fields[1] == "moments" {
			m := l.Moments()
			for i, got := range []float64{m.Mean, m.Variance, m.Skewness, m.ExcessKurtosis} {
				if lacking := math.IsNaN(want[i] - want[i]); lacking != math.IsNaN(got) || !lacking && !near(got, want[i], 1e-9) {
					t.Errorf("%s: moment %d is %g, want %g", l.Name(), i+1, got, want[i])
				}
			}
			continue
		}
		x, _ := strconv.ParseFloat(fields[1], 64)
		atMost, above := l.LogTails(x)
		if !near(atMost, want[0], 1e-10) || !near(above, want[1], 1e-10) || !near(l.LogProb(x), want[2], 1e-10) {
			t.Errorf("%s at %g: got %g %g %g, want %g", l.Name(), x, atMost, above, l.LogProb(x), want)
		}
	}
	for _, k := range Kinds() {
		if !seen[k.Name] {
			t.Errorf("%s has no outside values", k.Name)
		}
	}
}

func TestQuantilesInvertTheTails(t *testing.T) {
	texts := []string{
		"gamma:shape=0.01", "gamma:shape=1e7", "beta:a=0.1,b=300", "beta:a=1e6,b=0.5", "t:df=0.7", "t:df=1e9",
		"triangular:min=-4294967296,max=0", "f:df1=1,df2=1", "poisson:mean=1e8", "poisson:mean=1e-9", "binomial:n=1e9,p=0.999", "negativebinomial:n=0.01,p=0.001",
		"vonmises:kappa=0", "vonmises:kappa=1e6,mu=3", "zipf:s=0.5,n=1e12", "hypergeometric:n=1e6,good=1e6,bad=3e6", "poisson:mean=4,from=1",
		"mixture:uniform+2*uniform:min=2,max=3", "mixture:0.2*integers:max=0+0.8*poisson:mean=4", "mixture:cauchy+gamma:shape=0.5",
	}
	for _, k := range Kinds() {
		texts = append(texts, k.Example)
	}
	for _, text := range texts {
		l := parse(t, text)
		around := func(x float64) (before, after float64) {
			if l.Discrete() {
				return x - 1, x
			}
			margin := 1e-12*math.Abs(x) + 1e-300
			return x - margin, x + margin
		}
		for _, p := range []float64{1e-200, 1e-30, 1e-9, 0.01, 0.31, 0.5, 0.77} {
			const slack = 1e-9
			if before, after := around(l.Quantile(p)); l.CDF(before) > p*(1+slack) || l.CDF(after) < p*(1-slack) {
				t.Errorf("%s: the quantile of %g is %g, where the CDF is %g", text, p, after, l.CDF(after))
			}
			if before, after := around(l.UpperQuantile(p)); l.Survival(before) < p*(1-slack) || l.Survival(after) > p*(1+slack) {
				t.Errorf("%s: the upper quantile of %g is %g, where the tail is %g", text, p, after, l.Survival(after))
			}
		}
		if low, high := l.Support(); l.Quantile(0) != low || l.Quantile(1) != high || !math.IsNaN(l.Quantile(1.5)) {
			t.Errorf("%s: wrong quantiles at the ends", text)
		}
		for _, x := range []float64{-math.MaxFloat64, -1e30, 0, 5e-324, 1e-200, 1, 1e30, 1e200, math.MaxFloat64} {
			if sum := l.CDF(x) + l.Survival(x); !near(sum, 1, 1e-12) || math.IsNaN(l.LogProb(x)) {
				t.Errorf("%s at %g: the tails add to %g, and the log density is %g", text, x, sum, l.LogProb(x))
			}
		}
	}
}

func TestContains(t *testing.T) {
	l := parse(t, "weights:w=1/0/1")
	for x, want := range map[float64]bool{-1: false, 0: true, 0.5: false, 1: false, 2: true, 3: false} {
		if l.Contains(x) != want {
			t.Errorf("Contains(%g) is %t", x, !want)
		}
	}
	if l := parse(t, "mixture:uniform+uniform:min=2,max=3"); l.Contains(1.5) || !l.Contains(2.5) {
		t.Error("a mixture holds what its parts hold, and no more")
	}
	if l := parse(t, "normal"); l.Contains(math.Inf(1)) || l.Contains(math.NaN()) || !l.Contains(1e300) {
		t.Error("a normal distribution holds every finite number, and no other")
	}
}

func TestFilesOfWeights(t *testing.T) {
	name := filepath.Join(t.TempDir(), "a,b.txt")
	for content, fault := range map[string]string{
		"0\n1\n3\n": "", "0, 1, 3": "", "\ufeffvalue,weight\r\n2,3\r\n1,1 # rare\r\n": "",
		"1\n-2\n": "the weight of 1 is -2", "1,5\n2,5\n2,25\n": "comes twice", "1 2 3\n4 5 6\n": "3 columns",
		"": "no numbers", "1\nx\n": `line 2: "x" is not a number`, "0\n0\n": "no weight is above 0",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		l, err := Parse(name)
		switch {
		case fault != "":
			if err == nil || !strings.Contains(err.Error(), fault) {
				t.Errorf("%q: got %v, want %q", content, err, fault)
			}
		case err != nil:
			t.Errorf("%q: %v", content, err)
		case !near(l.Prob(2), 0.75, 1e-15):
			t.Errorf("%q: the mass at 2 is %g", content, l.Prob(2))
		}
	}
}

func TestImpossibleParameters(t *testing.T) {
	for text, want := range map[string]string{
		"normal:variance=-1":              "normal: variance is -1, and must be above 0",
		"normal:sd=1,variance=1":          "give sd or variance, not both",
		"normal:men=1":                    `unknown parameter "men"`,
		"normal:mean=nan":                 "not a finite number",
		"normal:3":                        "not of the form key=value",
		"gamma":                           "parameter shape is missing",
		"gamma:shape=1,shape=2":           "given twice",
		"binomial:n=2.5":                  "must be a whole number",
		"bernoulli:p=1.5":                 "must be from 0 to 1",
		"uniform:min=2":                   "must be below max",
		"triangular:mode=3":               "mode is 3",
		"triangular:min=5,max=4":          "must be below max",
		"integers:min=3,max=2":            "max is 2",
		"poisson:mean=0":                  "must be above 0",
		"normal:from=50":                  "leave none",
		"poisson:mean=4,from=1.2,to=1.8":  "leave none",
		"mixture:normal":                  "from 2 to 64 parts",
		"mixture:normal+poisson:mean=1":   "all discrete",
		"mixture:-1*normal+normal":        "weight is -1",
		"mixture:normal+normal:sd=0":      "normal: sd is 0",
		"zipf:s=1":                        "unless n bounds",
		"hypergeometric:n=5,good=1,bad=2": "n is 5",
		"weights:w=1/x":                   `"x" is not a number`,
		"weights:file=missing.txt":        "cannot read missing.txt",
		"missing.txt":                     "cannot read missing.txt",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
	if _, err := Parse("nromal"); !errors.Is(err, ErrUnknown) || !strings.Contains(err.Error(), `"normal"`) {
		t.Errorf("got %v, want a suggestion", err)
	}
}
