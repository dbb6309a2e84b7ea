package textfile

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

func lines(t testing.TB, r io.Reader) (list []string, err error) {
	source := NewSource(t.Context(), r, nil)
	defer source.Close()
	text := NewText(source)
	for {
		line, err := text.Line()
		if errors.Is(err, io.EOF) {
			return list, nil
		} else if err != nil {
			return list, err
		}
		list = append(list, string(line))
	}
}

var encodings = map[string]string{
	"UTF-8 with a mark":   "\xef\xbb\xbfab\né€",
	"Windows-1252":        "ab\r\n\xe9\x80\r\n\x1a",
	"old Macintosh lines": "ab\ré€\r",
	"UTF-16LE":            "\xff\xfea\x00b\x00\n\x00\xe9\x00\xac\x20",
	"UTF-16BE":            "\xfe\xff\x00a\x00b\x00\n\x00\xe9\x20\xac",
	"UTF-16LE, no mark":   "a\x00b\x00\n\x00\xe9\x00\xac\x20",
	"UTF-16BE, no mark":   "\x00a\x00b\x00\n\x00\xe9\x20\xac",
	"UTF-32LE":            "\xff\xfe\x00\x00a\x00\x00\x00b\x00\x00\x00\n\x00\x00\x00\xe9\x00\x00\x00\xac\x20\x00\x00",
}

func TestEncodings(t *testing.T) {
	for name, data := range encodings {
		if got, err := lines(t, iotest.OneByteReader(strings.NewReader(data))); err != nil || !slices.Equal(got, []string{"ab", "é€"}) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestLinesAcrossBlocks(t *testing.T) {
	for _, length := range []int{firstBlock - 3, firstBlock - 2, firstBlock - 1, firstBlock, 2*fullBlock + 1} {
		for _, ending := range []string{"\n", "\r\n", "\r"} {
			want := []string{strings.Repeat("x", length-1) + "é", "", "last"}
			if got, err := lines(t, strings.NewReader(strings.Join(want, ending))); err != nil || !slices.Equal(got, want) {
				t.Errorf("length %d, ending %q: got %d lines, %v", length, ending, len(got), err)
			}
		}
	}
}

func TestLineLimit(t *testing.T) {
	defer func(limit int) { maxLine = limit }(maxLine)
	maxLine = 100_000
	got, err := lines(t, strings.NewReader(strings.Repeat("x", maxLine)+"\n"+strings.Repeat("x", 2*maxLine)))
	if len(got) != 1 || err == nil || !strings.HasPrefix(err.Error(), "line 2: the line is longer than") {
		t.Errorf("got %d lines, %v", len(got), err)
	}
}

func compressed(t testing.TB, extension string, data []byte) []byte {
	var out bytes.Buffer
	if err := compress(&out, "f"+extension, func(w io.Writer) error { _, err := w.Write(data); return err }); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func compressedSamples(t testing.TB) map[string][]byte {
	bzip2, _ := hex.DecodeString("425a6839314159265359a7142b77000002c180001002018480200021800c0238f51b8bb9229c2848538a15bb80")
	text := []byte("one\ntwo\n")
	return map[string][]byte{
		"bzip2": bzip2, "gzip": compressed(t, ".gz", text), "zstd": compressed(t, ".zst", text), "xz": compressed(t, ".xz", text),
	}
}

func TestCompression(t *testing.T) {
	for name, data := range compressedSamples(t) {
		if got, err := lines(t, bytes.NewReader(slices.Concat(data, data))); err != nil || strings.Join(got, " ") != "one two one two" {
			t.Errorf("%s, twice over: got %q, %v", name, got, err)
		}
		if _, err := lines(t, bytes.NewReader(data[:len(data)-2])); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s, cut short: got %v", name, err)
		}
		data[len(data)-3] ^= 1
		if _, err := lines(t, bytes.NewReader(data)); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s, damaged: got %v", name, err)
		}
	}
}

func TestExpansionLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("expands 256 MiB")
	}
	bomb := bytes.Repeat(compressed(t, ".zst", make([]byte, 32<<20)), 1<<10)
	source := NewSource(t.Context(), bytes.NewReader(bomb), nil)
	defer source.Close()
	n, err := io.Copy(io.Discard, source)
	if err == nil || !strings.Contains(err.Error(), "expands more than 500 times") || n > freeExpansion+chunkSize {
		t.Errorf("got %d bytes, %v", n, err)
	}
}

func TestNumber(t *testing.T) {
	for word, want := range map[string]float64{
		"1.": 1, "-.5": -0.5, "+3": 3, "1.5D+2": 150, "1d-2": 0.01, "1e999": math.Inf(1), "-Infinity": math.Inf(-1), "1e-999": 0,
	} {
		if got, ok := Number([]byte(word)); !ok || got != want {
			t.Errorf("%s is %v, %v", word, got, ok)
		}
	}
	for _, word := range []string{"", "-", ".", "-.", "--1", "1..", "1e", "d", "NaN", "0x1p2", "-0X1P2", "1_0", "1,5", "1 "} {
		if got, ok := Number([]byte(word)); ok {
			t.Errorf("%q is %v", word, got)
		}
	}
}

func TestNumbersAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		v := random.NormFloat64() * math.Pow10(random.IntN(30)-12)
		if got, _ := Number(AppendNumber(nil, v)); got != v {
			t.Fatalf("%v comes back as %v", v, got)
		}
		word := strconv.FormatFloat(v, 'f', random.IntN(15), 64)
		want, _ := strconv.ParseFloat(word, 64)
		if got, _ := Number([]byte(word)); math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%s is %v, want %v", word, got, want)
		}
	}
}

func FuzzText(f *testing.F) {
	for _, data := range encodings {
		f.Add([]byte(data))
	}
	for _, data := range compressedSamples(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		got, _ := lines(t, bytes.NewReader(data))
		for _, line := range got {
			if !utf8.ValidString(line) || strings.ContainsAny(line, "\r\n\x00") {
				t.Errorf("got the line %q", line)
			}
		}
	})
}
