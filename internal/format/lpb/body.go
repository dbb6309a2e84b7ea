package lpb

import (
	"fmt"
	"hash/crc32"
	"io"
	"unsafe"

	"github.com/pdlp/pdlp/internal/aligned"
)

// readStep is the most bytes in one read. They are checked while still in cache.
const readStep = 16 * blockSize

// body reads ranges of the body, and checks every block that they touch.
type body struct {
	r    io.ReaderAt
	size int64
}

// readArray reads elements from up to to of the array that starts at start.
func readArray[T element](b body, start, from, to int64) ([]T, error) {
	var zero T
	s := aligned.Allocate[T](int(to - from))
	err := b.read(bytesOf(s), start+from*int64(unsafe.Sizeof(zero)))
	aligned.ReleaseZeros(bytesOf(s))
	return s, err
}

func (b body) read(dst []byte, at int64) error {
	for len(dst) > 0 {
		skip := at % blockSize
		n := min(len(dst)/blockSize*blockSize, readStep)
		if skip == 0 && n > 0 {
			if err := b.readBlocks(dst[:n], at); err != nil {
				return err
			}
		} else {
			block := make([]byte, min(blockSize, b.size-(at-skip)))
			if err := b.readBlocks(block, at-skip); err != nil {
				return err
			}
			n = copy(dst, block[skip:])
		}
		dst, at = dst[n:], at+int64(n)
	}
	return nil
}

func (b body) readBlocks(dst []byte, at int64) error {
	sums := make([]uint32, blocks(int64(len(dst))))
	if err := readFull(b.r, dst, headerSize+at); err != nil {
		return err
	}
	if err := readFull(b.r, bytesOf(sums), headerSize+b.size+4*(at/blockSize)); err != nil {
		return err
	}
	for k, sum := range sums {
		if block := dst[k*blockSize : min((k+1)*blockSize, len(dst))]; crc32.ChecksumIEEE(block) != sum {
			return fmt.Errorf("the checksum of the block at byte %d is wrong: the file is damaged", headerSize+at+int64(k)*blockSize)
		}
	}
	return nil
}

func readFull(r io.ReaderAt, dst []byte, at int64) error {
	if n, err := r.ReadAt(dst, at); n < len(dst) {
		return fmt.Errorf("cannot read byte %d: %w", at+int64(n), err)
	}
	return nil
}
