package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"unsafe"
)

// Fields appends the words of a line to fields, up to its capacity. Spaces and
// control codes separate them. It may read, and ignore, the spare capacity of line.
func Fields(fields [][]byte, line []byte) [][]byte {
	if len(line) >= 64 || cap(line) < 64 {
		return longFields(fields, line)
	}
	// A bit for each byte of a word gives the words' ends with no branch on a byte.
	var inWord uint64
	for k, window := 0, (*[64]byte)(line[:64]); k < len(line); k += 8 {
		inWord |= aboveSpace(binary.LittleEndian.Uint64(window[k&56:])) << (k & 56)
	}
	inWord &= 1<<len(line) - 1
	for ends := inWord ^ inWord<<1; ends != 0 && len(fields) < cap(fields); ends &= ends - 1 {
		start := bits.TrailingZeros64(ends)
		ends &= ends - 1
		fields = append(fields, line[start:bits.TrailingZeros64(ends)])
	}
	return fields
}

// aboveSpace has a bit for each of eight bytes, set if the byte is above a space.
func aboveSpace(eight uint64) uint64 {
	const each, gatherTopBits = 0x0101010101010101, 0x0002040810204081
	carried := eight&(0x7f*each) + (0x7f-' ')*each
	top := (carried | eight) & (0x80 * each)
	return top * gatherTopBits >> 56
}

func longFields(fields [][]byte, line []byte) [][]byte {
	for i := 0; len(fields) < cap(fields); {
		for i < len(line) && line[i] <= ' ' {
			i++
		}
		if i == len(line) {
			break
		}
		start := i
		for i < len(line) && line[i] > ' ' {
			i++
		}
		fields = append(fields, line[start:i])
	}
	return fields
}

// Number parses a decimal number, which may have a Fortran exponent (1D3) or be
// a spelling of infinity. A magnitude beyond float64 is infinite. NaN is not a
// number.
func Number(word []byte) (v float64, ok bool) {
	if v, ok := shortDecimal(word); ok {
		return v, true
	}
	v, err := strconv.ParseFloat(unsafe.String(unsafe.SliceData(word), len(word)), 64)
	if errors.Is(err, strconv.ErrSyntax) {
		at := bytes.IndexAny(word, "dD")
		if at < 0 {
			return 0, false
		}
		v, err = strconv.ParseFloat(string(word[:at])+"e"+string(word[at+1:]), 64)
	}
	goSyntax := bytes.IndexByte(word, '_') >= 0 || len(word) > 2 && (word[1]|' ' == 'x' || word[2]|' ' == 'x')
	return v, !math.IsNaN(v) && !goSyntax && (err == nil || errors.Is(err, strconv.ErrRange))
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14}

// shortDecimal parses up to 15 characters with no exponent. The digits and the
// power of ten are then exact, so their quotient is correctly rounded.
func shortDecimal(word []byte) (float64, bool) {
	if len(word) == 0 || len(word) > len(powersOfTen) {
		return 0, false
	}
	sign := 1.0
	if word[0] == '-' {
		sign, word = -1, word[1:]
	}
	var digits int64
	point := -1
	for i, c := range word {
		switch {
		case c-'0' <= 9:
			digits = 10*digits + int64(c-'0')
		case c == '.' && point < 0 && len(word) > 1:
			point = i
		default:
			return 0, false
		}
	}
	if point < 0 {
		return sign * float64(digits), len(word) > 0
	}
	return sign * float64(digits) / powersOfTen[len(word)-1-point], true
}

// NotANumber is the error for a word that Number refused.
func NotANumber(word []byte) error {
	if _, ok := Number(bytes.Replace(word, []byte(","), []byte("."), 1)); ok {
		return fmt.Errorf("%s is not a number: write a decimal point and no thousands separator", Quote(word))
	}
	return fmt.Errorf("%s is not a number", Quote(word))
}

// AppendNumber appends the shortest text that parses to exactly v, with an
// exponent only for very large and very small magnitudes.
func AppendNumber(text []byte, v float64) []byte {
	if size := math.Abs(v); size != 0 && (size < 1e-4 || size >= 1e15) {
		return strconv.AppendFloat(text, v, 'e', -1, 64)
	}
	return strconv.AppendFloat(text, v, 'f', -1, 64)
}
