package main

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestCaptures runs the scripts in testdata/captures, among the captures that they name.
func TestCaptures(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs the stream battery many times")
	}
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/captures",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "fits": fits},
		Setup: func(env *testscript.Env) error {
			for name, data := range captures() {
				if err := os.WriteFile(filepath.Join(env.WorkDir, name), data, 0o600); err != nil {
					return err
				}
			}
			return nil
		},
	})
}

func captures() map[string][]byte {
	const size = 1 << 16
	source := rand.NewChaCha8([32]byte{19})
	r, good := rand.New(source), make([]byte, size)
	_, _ = source.Read(good)
	var b64, xxd, od, stuck, adc []byte
	for line := range slices.Chunk(good, 57) {
		b64 = append(base64.StdEncoding.AppendEncode(b64, line), '\n')
	}
	for at := 0; at < size; at += 16 {
		xxd, od = fmt.Appendf(xxd, "%08x:", at), fmt.Appendf(od, "%07o", at)
		for pair := range slices.Chunk(good[at:at+16], 2) {
			xxd, od = fmt.Appendf(xxd, " %x", pair), fmt.Appendf(od, " %06o", binary.LittleEndian.Uint16(pair))
		}
		shown := bytes.Clone(good[at : at+16])
		for i, c := range shown {
			if c < ' ' || c > '~' {
				shown[i] = '.'
			}
		}
		xxd, od = fmt.Appendf(xxd, "  %s\n", shown), append(od, '\n')
	}
	for _, c := range good {
		stuck = append(stuck, c&1, 1, 1, 1)
		adc = binary.LittleEndian.AppendUint16(adc, uint16(math.Round(2600+40*r.NormFloat64())))
	}
	return map[string][]byte{"good.bin": good, "good.b64": b64, "good.xxd": xxd, "good.od": od, "bit-a-byte.bin": stuck, "adc12.bin": adc}
}
