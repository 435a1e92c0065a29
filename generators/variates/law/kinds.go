package law

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/suggest"
)

// A Kind is a family of distributions that [Parse] knows by name.
type Kind struct {
	// Name is what comes before any colon.
	Name string
	// Parameters lists the keys, each with its default if it has one.
	Parameters string
	// Example is a member, and Summary says what the name leaves open.
	Example, Summary string

	build func(*args.Args) Law
}

const required = args.Required

// Kinds returns the families, the continuous ones first.
func Kinds() []Kind {
	return []Kind{
		{"uniform", "min=0, max=1", "uniform:min=-1,max=1", "Even on an interval", parseUniform},
		{"normal", "mean=0, sd=1 or variance", "normal:mean=10,sd=2", "The Gaussian distribution", parseNormal},
		{"lognormal", "mu=0, sigma=1", "lognormal:sigma=0.5", "Its logarithm is normal, with mean mu", func(a *args.Args) Law {
			return logNormal(a.Between("mu", 0, -500, 500), a.Positive("sigma", 1))
		}},
		{"exponential", "rate=1 or mean or scale", "exponential:rate=2", "A wait with no memory", func(a *args.Args) Law {
			return exponential().placed(0, a.Positive("mean", scaleOrRate(a)))
		}},
		{"gamma", "shape, rate=1 or scale", "gamma:shape=2,rate=1", "Its mean is shape/rate", func(a *args.Args) Law {
			return gamma(shape(a, "shape")).placed(0, scaleOrRate(a))
		}},
		{"chisquare", "df", "chisquare:df=3", "A sum of df squared normals", func(a *args.Args) Law {
			return gamma(shape(a, "df")/2).placed(0, 2)
		}},
		{"chi", "df, scale=1", "chi:df=2", "Its root: Rayleigh's for df=2", func(a *args.Args) Law {
			return chi(shape(a, "df")).placed(0, a.Positive("scale", 1))
		}},
		{"inversegamma", "shape, scale=1", "inversegamma:shape=5", "Scale over a gamma variate", func(a *args.Args) Law {
			return inverseGamma(shape(a, "shape")).placed(0, a.Positive("scale", 1))
		}},
		{"beta", "a, b", "beta:a=2,b=5", "On [0, 1], with mean a/(a+b)", func(a *args.Args) Law {
			return beta(shape(a, "a"), shape(a, "b"))
		}},
		{"t", "df, location=0, scale=1", "t:df=5", "Student's t", func(a *args.Args) Law {
			return located(a, student(shape(a, "df")))
		}},
		{"f", "df1, df2", "f:df1=4,df2=12", "Fisher's ratio of variances", func(a *args.Args) Law {
			top, bottom := shape(a, "df1"), shape(a, "df2")
			return betaPrime(top/2, bottom/2).placed(0, bottom/top)
		}},
		{"cauchy", "location=0, scale=1", "cauchy:scale=2", "It has no mean", func(a *args.Args) Law { return located(a, cauchy()) }},
		{"laplace", "location=0, scale=1", "laplace:scale=2", "Exponential on both sides", func(a *args.Args) Law { return located(a, laplace()) }},
		{"logistic", "location=0, scale=1", "logistic:location=1", "The log-odds of a uniform", func(a *args.Args) Law { return located(a, logistic()) }},
		{"gumbel", "location=0, scale=1", "gumbel:scale=2", "The distribution of maxima", func(a *args.Args) Law { return located(a, gumbel()) }},
		{"weibull", "shape, scale=1", "weibull:shape=1.5", "A power of an exponential", func(a *args.Args) Law {
			return weibull(shape(a, "shape")).placed(0, a.Positive("scale", 1))
		}},
		{"pareto", "shape, scale=1", "pareto:shape=3", "A power law, from scale up", func(a *args.Args) Law {
			return pareto(shape(a, "shape")).placed(0, a.Positive("scale", 1))
		}},
		{"triangular", "min=0, max=1, mode", "triangular:mode=0.25", "The mode is midway unless given", parseTriangular},
		{"vonmises", "kappa, mu=0, min=-π", "vonmises:kappa=4,mu=1", "An angle, from min to min+2π", func(a *args.Args) Law {
			return vonMises(a.Between("mu", 0, -1e3, 1e3), a.Between("kappa", required, 0, maxShape), a.Between("min", -math.Pi, -1e3, 1e3))
		}},
		{mixtureName, "W*DIST+W*DIST…", "mixture:0.3*normal+0.7*normal:mean=4", "One of several, by weight; discrete ones too", nil},
		{"bernoulli", "p=0.5", "bernoulli:p=0.3", "1 with chance p, else 0", func(a *args.Args) Law {
			return binomial(1, a.Between("p", 0.5, 0, 1))
		}},
		{"binomial", "n, p=0.5", "binomial:n=20,p=0.3", "Successes in n trials", func(a *args.Args) Law {
			return binomial(a.Whole("n", required, 1, maxShape), a.Between("p", 0.5, 0, 1))
		}},
		{"poisson", "mean", "poisson:mean=4", "A count of rare events", func(a *args.Args) Law {
			return poisson(positiveUpTo(a, "mean", 1e-150, maxShape))
		}},
		{"geometric", "p, first=0", "geometric:p=0.2", "Failures before a success; trials if first=1", func(a *args.Args) Law {
			return geometric(a.Between("p", required, 1e-12, 1), a.Whole("first", 0, 0, 1))
		}},
		{"negativebinomial", "n, p", "negativebinomial:n=3,p=0.4", "Failures before n successes", func(a *args.Args) Law {
			return negativeBinomial(shape(a, "n"), a.Between("p", required, 1e-6, 1))
		}},
		{"hypergeometric", "n, good, bad", "hypergeometric:n=10,good=7,bad=13", "Good items among n, without replacement", parseHypergeometric},
		{"zipf", "s or a, n, first=1", "zipf:s=2", "Rank k has the weight 1/k^s, up to any n", parseZipf},
		{"integers", "min=0, max", "integers:min=1,max=6", "Even on min to max, both included", func(a *args.Args) Law {
			low := a.Whole("min", 0, -maxWhole, maxWhole)
			return integers(low, a.Whole("max", required, low, maxWhole))
		}},
		{"weights", "file or w, first=0", "weights:w=1/2/5", "The chances of first, first+1, …, in proportion", parseWeights},
	}
}

// ErrUnknown is in the error of [Parse] for a name that it does not know.
var ErrUnknown = errors.New("unknown distribution")

type unknownError struct{ error }

func (unknownError) Is(target error) bool { return target == ErrUnknown }

// Parse returns the distribution that text describes: one of [Kinds] with its parameters,
// or the name of a file of weights. Every kind also takes from and to, which truncate it.
func Parse(text string) (*Law, error) {
	a, kinds := args.Split(text), Kinds()
	i := slices.IndexFunc(kinds, func(k Kind) bool { return k.Name == a.Name })
	if i < 0 {
		if stat, err := os.Stat(text); err == nil && !stat.IsDir() || strings.ContainsAny(a.Name, `./\`) {
			return ofFile(text)
		}
		var names []string
		for _, k := range kinds {
			names = append(names, k.Name)
		}
		return nil, unknownError{suggest.Unknown("distribution", a.Name, names)}
	}
	if a.Name == mixtureName {
		_, parts, _ := strings.Cut(text, ":")
		l, err := parseMixture(parts)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", a.Name, err)
		}
		return l, nil
	}
	a.Allow(kinds[i].Parameters, bounds)
	l := kinds[i].build(a).truncatedBy(a)
	if err := a.Err(); err != nil {
		return nil, fmt.Errorf("%s: %w", a.Name, err)
	}
	return l.named(a.String()), nil
}

// The tails are checked up to maxShape, and a shape below minShape puts most of a
// distribution beyond the range of floats.
const minShape, maxShape = 1e-3, 1e9

func shape(a *args.Args, key string) float64 { return positiveUpTo(a, key, minShape, maxShape) }

func positiveUpTo(a *args.Args, key string, least, most float64) float64 {
	if a.Float(key, required) <= 0 {
		a.Positive(key, required) // its message is the plainer one
	}
	return a.Between(key, required, least, most)
}

func scaleOrRate(a *args.Args) float64 { return a.Positive("scale", 1/a.Positive("rate", 1)) }

func located(a *args.Args, l Law) Law {
	return l.placed(a.Float("location", 0), a.Positive("scale", 1))
}

func parseNormal(a *args.Args) Law {
	return normal().placed(a.Float("mean", 0), a.Positive("sd", math.Sqrt(a.Positive("variance", 1))))
}

func interval(a *args.Args) (low, high float64) {
	low, high = a.Between("min", 0, -1e150, 1e150), a.Between("max", 1, -1e150, 1e150)
	if low >= high {
		a.Fail("min is %g, and must be below max, which is %g", low, high)
		return 0, 1
	}
	return low, high
}

func parseUniform(a *args.Args) Law { return uniform(interval(a)) }

func parseTriangular(a *args.Args) Law {
	low, high := interval(a)
	return triangular(low, a.Between("mode", (low+high)/2, low, high), high)
}

func parseHypergeometric(a *args.Args) Law {
	good, bad := a.Whole("good", required, 0, maxShape), a.Whole("bad", required, 0, maxShape)
	return hypergeometric(a.Whole("n", required, 0, good+bad), good, bad)
}

func parseZipf(a *args.Args) Law {
	key := "s"
	if a.Has("a") {
		key = "a"
	}
	s, n := a.Between(key, required, 0, 100), math.Inf(1)
	const leastEndless = 1.1 // below this, some values overflow
	if a.Has("n") {
		n = a.Whole("n", required, 1, maxWhole)
	} else if s < leastEndless {
		a.Fail("%s is %g, and must be at least %g unless n bounds the ranks", key, s, leastEndless)
		n = 1
	}
	return zipf(s, n, a.Whole("first", 1, 0, 1))
}
