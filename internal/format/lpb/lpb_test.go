package lpb

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/internal/pagerank"
	"github.com/pdlp/pdlp/lp"
)

func model(t testing.TB, nodes int) *lp.Problem {
	p, err := pagerank.New(nodes, pagerank.DefaultDamping, 1)
	if err != nil {
		t.Fatal(err)
	}
	for j := range nodes {
		p.Cost[j], p.ColLower[j], p.RowUpper[j] = float64(j), -float64(j), float64(2*j)
		p.ColNames, p.RowNames = append(p.ColNames, p.ColName(j)), append(p.RowNames, p.RowName(j))
	}
	p.RowNames = append(p.RowNames, "")
	return p
}

func encoded(t testing.TB, p *lp.Problem) []byte {
	var out bytes.Buffer
	if err := Write(&out, p); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

type countingReader struct {
	io.ReaderAt
	count int
}

func (c *countingReader) ReadAt(p []byte, at int64) (int, error) {
	c.count += len(p)
	return c.ReaderAt.ReadAt(p, at)
}

func TestSlices(t *testing.T) {
	const nodes = 40000
	p := model(t, nodes)
	data := encoded(t, p)
	r := &countingReader{ReaderAt: bytes.NewReader(data)}
	f, err := Open(r, int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	for _, span := range [][2]int{{0, 0}, {0, 1}, {8191, 8193}, {5000, 30000}, {nodes - 1, nodes}, {nodes, nodes}} {
		from, to := span[0], span[1]
		r.count = 0
		a, _ := f.Matrix(from, to)
		starts, _ := f.RowStarts(from, to)
		cost, _ := f.Cost(from, to)
		colLower, _, _ := f.ColBounds(from, to)
		_, rowUpper, _ := f.RowBounds(from, to)
		rowNames, _ := f.RowNames(from, to)
		colNames, _ := f.ColNames(from, to)
		first, end := p.A.RowStart[from], p.A.RowStart[to]
		if !slices.Equal(starts, p.A.RowStart[from:to+1]) || a.RowStart[0] != 0 || a.RowStart[to-from] != end-first ||
			!slices.Equal(a.Values, p.A.Values[first:end]) || !slices.Equal(a.ColIndex, p.A.ColIndex[first:end]) ||
			!slices.Equal(cost, p.Cost[from:to]) || !slices.Equal(colLower, p.ColLower[from:to]) || !slices.Equal(rowUpper, p.RowUpper[from:to]) ||
			!slices.Equal(rowNames, p.RowNames[from:to]) || !slices.Equal(colNames, p.ColNames[from:to]) {
			t.Errorf("the slice %v differs from the model", span)
		}
		if to-from < 3 && r.count > len(data)/4 {
			t.Errorf("the slice %v took %d of %d bytes", span, r.count, len(data))
		}
	}
	if _, err := f.Matrix(1, f.Rows+1); err == nil {
		t.Error("a range past the end is accepted")
	}

	data[headerSize+f.at.values+8*p.A.RowStart[30000]] ^= 1
	if _, err := f.Matrix(30000, 30001); err == nil || !strings.Contains(err.Error(), "checksum") {
		t.Errorf("a damaged slice gives %v", err)
	}
	if _, err := f.Matrix(0, 20000); err != nil {
		t.Errorf("an intact slice gives %v", err)
	}
}

func TestEveryDamagedByteIsNoticed(t *testing.T) {
	data := encoded(t, model(t, 5))
	for at := range data {
		data[at] ^= 0x10
		if _, err := ReadStream(bytes.NewReader(data)); err == nil {
			t.Errorf("a change of byte %d is accepted", at)
		}
		data[at] ^= 0x10
	}
	if _, err := ReadStream(bytes.NewReader(append(data, 0))); err == nil {
		t.Error("an added byte is accepted")
	}
	data[8] = version + 1
	if _, err := ReadStream(bytes.NewReader(data)); err == nil || !strings.Contains(err.Error(), "version 2") {
		t.Errorf("a later version gives %v", err)
	}
}

func TestInvalidModels(t *testing.T) {
	for want, spoil := range map[string]func(p *lp.Problem){
		"column 1 has cost NaN":              func(p *lp.Problem) { p.Cost[1] = math.NaN() },
		"row 2 has the impossible bounds":    func(p *lp.Problem) { p.RowLower[2] = 1e20 },
		"column 0 has the impossible bounds": func(p *lp.Problem) { p.ColUpper[0] = math.NaN() },
		"row 0 has coefficient +Inf":         func(p *lp.Problem) { p.A.Values[0] = math.Inf(1) },
		"row 0 has column -1":                func(p *lp.Problem) { p.A.ColIndex[0] = -1 },
		"row 5 has column 5":                 func(p *lp.Problem) { p.A.ColIndex[len(p.A.ColIndex)-1] = 5 },
		"the row offsets do not rise":        func(p *lp.Problem) { p.A.RowStart[1] = 1 << 40 },
	} {
		p := model(t, 5)
		spoil(p)
		if _, err := ReadStream(bytes.NewReader(encoded(t, p))); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestHugeHeaderAllocatesNothing(t *testing.T) {
	for _, h := range []header{{Rows: 2e9, Cols: 2e9}, {Nonzeros: 1 << 50}, {NameSize: 1 << 40}, {Nonzeros: 1 << 62}, {Rows: 1 << 61}} {
		h.Magic, h.Version = [8]byte([]byte(magic)), version
		data := append(h.encode(), make([]byte, 12)...)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, fileErr := Read(bytes.NewReader(data), int64(len(data)))
		_, streamErr := ReadStream(bytes.NewReader(data))
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; fileErr == nil || streamErr == nil || used > 1<<16 {
			t.Errorf("%+v: got %v and %v, with %d bytes allocated", h, fileErr, streamErr, used)
		}
	}
}

// FuzzRead mends the checksums, so that changes reach the checks behind them.
func FuzzRead(f *testing.F) {
	f.Add(encoded(f, model(f, 4)))
	f.Add(encoded(f, &lp.Problem{}))
	f.Fuzz(func(t *testing.T, data []byte) {
		if end := len(data) - 4; end >= headerSize {
			data = bytes.Clone(data)
			binary.LittleEndian.PutUint32(data[headerSize-4:], crc32.ChecksumIEEE(data[:headerSize-4]))
			binary.LittleEndian.PutUint32(data[end:], crc32.ChecksumIEEE(data[headerSize:end]))
		}
		if p, err := ReadStream(bytes.NewReader(data)); err == nil {
			if err := p.Validate(); err != nil {
				t.Fatal(err)
			}
		}
	})
}
