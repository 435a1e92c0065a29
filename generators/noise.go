package generators

// Noise says why values look like the raw noise of a device. That is never uniform, so
// it calls for an estimate of its entropy, and not for a battery.
type Noise struct {
	Sign NoiseSign `json:"sign"`
	// Width is the size of a sample in bits, if the data is raw binary, and otherwise 0.
	// BigEndian is set if the most significant byte of such a sample comes first.
	Width     int  `json:"width,omitempty"`
	BigEndian bool `json:"big_endian,omitempty"`
	// Command is a command line that estimates the entropy. It is left to a caller who
	// knows how the source was named.
	Command string `json:"command,omitempty"`
}

// A NoiseSign is a mark of raw noise.
type NoiseSign string

// The signs.
const (
	Clustered  NoiseSign = "clustered"  // the samples crowd around one value
	Biased     NoiseSign = "biased"     // they are bits, and one of the two is more common
	Correlated NoiseSign = "correlated" // each depends on the one before
)
