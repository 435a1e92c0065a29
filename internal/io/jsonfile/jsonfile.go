// Package jsonfile reads the JSON files that crush stored, also after a shell or
// an editor has changed their encoding.
package jsonfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/crush-rng/crush/internal/io/blocking"
	"github.com/crush-rng/crush/internal/text/bom"
)

// Read hands the one JSON value of a file to into. The file is in UTF-8, or in
// UTF-16 with a byte-order mark, as PowerShell writes it.
func Read(path string, into json.Unmarshaler) error {
	file, err := blocking.Open(path)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	}
	defer file.Close()
	decoder := json.NewDecoder(bom.Decode(file))
	var value json.RawMessage
	err = decoder.Decode(&value)
	syntax, malformed := errors.AsType[*json.SyntaxError](err)
	switch {
	case errors.Is(err, io.EOF):
		err = errors.New("it is empty")
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = errors.New("it is damaged: it ends too soon")
	case malformed:
		err = fmt.Errorf("it is damaged, or is not JSON: at byte %d, %w", syntax.Offset, err)
	case err == nil && decoder.More():
		err = errors.New("it is damaged: more follows its end")
	case err == nil:
		err = into.UnmarshalJSON(value)
	}
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", path, err)
	}
	return nil
}
