package suggest

import "testing"

func TestUnknown(t *testing.T) {
	known := []string{"randu", "minstd", "mt19937", "splitmix64"}
	for name, want := range map[string]string{
		"rnadu":   `unknown generator "rnadu"; did you mean "randu"?`,
		"MT19973": `unknown generator "MT19973"; did you mean "mt19937"?`,
		"split":   `unknown generator "split"; did you mean "splitmix64"?`,
		"banana":  `unknown generator "banana"; choose from randu, minstd, mt19937, splitmix64`,
	} {
		if got := Unknown("generator", name, known).Error(); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
