// Package binstate saves, restores and jumps states that are a few binary words.
package binstate

import (
	"encoding/binary"
	"fmt"
)

// Save returns the fields, each a pointer to integers of a fixed size, one after
// another and little-endian.
func Save(fields ...any) (data []byte, err error) {
	for _, field := range fields {
		if data, err = binary.Append(data, binary.LittleEndian, field); err != nil {
			return nil, err
		}
	}
	return data, nil
}

// Load undoes Save. It changes no field if data has the wrong length.
func Load(data []byte, fields ...any) error {
	size := 0
	for _, field := range fields {
		size += binary.Size(field)
	}
	if len(data) != size {
		return fmt.Errorf("the state has %d bytes, not %d", len(data), size)
	}
	for _, field := range fields {
		n, err := binary.Decode(data, binary.LittleEndian, field)
		if err != nil {
			return err
		}
		data = data[n:]
	}
	return nil
}
