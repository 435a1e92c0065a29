package battery

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestDamagedResultsAreRefused(t *testing.T) {
	// The result is marshalled by value, which must give the stored form too.
	whole, err := json.Marshal(*mustRun(t, New("one", probe{Words: 1}), fileOf(t, 7), Options{}))
	if err == nil {
		err = json.Unmarshal(whole, new(Result))
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ old, new, want string }{
		{`"schema":1`, `"schema":2`, "it has schema 2"},
		{`"schema":1`, `"schema":1,"kind":"certificate"`, "it is not a run, but a certificate"},
		{`"schema":1`, `"schema":1,"runs":[` + strings.Replace(string(whole), "{", `{"runs":[`+string(whole)+`],`, 1) + `]`, "runs of its own"},
		{`"status":"done"`, `"status":"gone"`, "neither done nor skipped"},
		{`"log_left":-`, `"log_left":`, "malformed"},
		{`"value":7`, `"value":7,"audit":{"sequences":3,"tested":9223372036854775807}`, "malformed"},
		{`"value":7`, `"value":7,"retests":[{"log_right":1}]`, "malformed"},
	} {
		err := json.Unmarshal([]byte(strings.Replace(string(whole), c.old, c.new, 1)), new(Result))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.new, err, c.want)
		}
	}
}
