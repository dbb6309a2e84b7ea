package serve

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unsafe"
)

// A message is named values. On the wire it is a uint32, a JSON header of that many
// bytes, and then the arrays that the header lists, all in the machine's byte order.
// A []float64, []int64, []int32 or []string travels as an array, unless it is nil,
// and anything else inside the header. python/src/pdlp/_wire.py is the other end.
type message map[string]any

type header struct {
	Values message `json:"values"`
	Arrays []array `json:"arrays"`
}

type array struct {
	Name string `json:"name"`
	// Kind is NumPy's code for the numbers, or "text" for strings that each end in NUL.
	Kind  string `json:"kind"`
	Bytes int    `json:"bytes"`
}

// largestHeader tells a message from whatever else may be on the input.
const largestHeader = 1 << 20

// field returns a value, or zero if the message has none of that name and type.
func field[T any](m message, name string) T {
	value, _ := m[name].(T)
	return value
}

func bytesOf[T float64 | int64 | int32](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(T(0))))
}

func writeMessage(w *bufio.Writer, m message) error {
	h, contents := header{Values: message{}, Arrays: []array{}}, [][]byte{}
	for name, value := range m {
		kind, content := encodeArray(value)
		if kind == "" {
			h.Values[name] = value
		} else if content != nil {
			h.Arrays, contents = append(h.Arrays, array{name, kind, len(content)}), append(contents, content)
		}
	}
	text, err := json.Marshal(h)
	if err != nil {
		return err
	}
	for _, part := range slices.Concat([][]byte{binary.NativeEndian.AppendUint32(nil, uint32(len(text))), text}, contents) {
		_, _ = w.Write(part) // Flush reports any failure.
	}
	return w.Flush()
}

func encodeArray(value any) (kind string, content []byte) {
	switch value := value.(type) {
	case []float64:
		return "f8", bytesOf(value)
	case []int64:
		return "i8", bytesOf(value)
	case []int32:
		return "i4", bytesOf(value)
	case []string:
		if value != nil {
			content = []byte{}
		}
		for _, text := range value {
			content = append(append(content, strings.ReplaceAll(text, "\x00", "\uFFFD")...), 0)
		}
		return "text", content
	}
	return "", nil
}

func readMessage(r io.Reader) (message, error) {
	var size uint32
	if err := binary.Read(r, binary.NativeEndian, &size); err != nil {
		return nil, err
	}
	if size > largestHeader {
		return nil, errors.New("the input is not a message from the Python package")
	}
	text := make([]byte, size)
	if _, err := io.ReadFull(r, text); err != nil {
		return nil, err
	}
	var h header
	if err := json.Unmarshal(text, &h); err != nil {
		return nil, err
	}
	m := message{}
	maps.Copy(m, h.Values)
	for _, a := range h.Arrays {
		var err error
		if m[a.Name], err = a.read(r); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (a array) read(r io.Reader) (any, error) {
	if a.Bytes < 0 {
		return nil, fmt.Errorf("the array %s has %d bytes", a.Name, a.Bytes)
	}
	switch a.Kind {
	case "f8":
		return readNumbers(r, make([]float64, a.Bytes/8))
	case "i8":
		return readNumbers(r, make([]int64, a.Bytes/8))
	case "i4":
		return readNumbers(r, make([]int32, a.Bytes/4))
	case "text":
		content := make([]byte, a.Bytes)
		_, err := io.ReadFull(r, content)
		texts := strings.Split(string(content), "\x00")
		return texts[:len(texts)-1], err
	}
	return nil, fmt.Errorf("the array %s is of the unknown kind %q", a.Name, a.Kind)
}

func readNumbers[T float64 | int64 | int32](r io.Reader, values []T) ([]T, error) {
	_, err := io.ReadFull(r, bytesOf(values))
	return values, err
}
