// Command generate writes the assembly twins of the kernels in package kernel.
package main

import (
	"errors"
	"log"
	"os"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa is an instruction set, which covers a group of 8 lanes in parts.
type isa struct {
	name  string
	parts int
}

var (
	avx2   = isa{"AVX2", 2}
	avx512 = isa{"AVX512", 1}
)

// groupBytes is the size of kernel.Lanes.
const groupBytes = 64

func (i isa) register() reg.VecVirtual {
	if i == avx512 {
		return build.ZMM()
	}
	return build.YMM()
}

func (i isa) zero() reg.VecVirtual {
	r := i.register()
	build.VXORPD(r, r, r)
	return r
}

// part returns the address of one part of the group at m.
func (i isa) part(m operand.Mem, part int) operand.Mem { return m.Offset(part * groupBytes / i.parts) }

func address(c gotypes.Component) operand.Mem {
	resolved, err := c.Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return resolved.Addr
}

func load(c gotypes.Component) reg.Register { return build.Load(c, build.GP64()) }

// begin starts a function whose first argument points to a struct, and returns
// that struct.
func begin(name, signature string) gotypes.Component {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
	return build.Dereference(build.ParamIndex(0))
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

func main() {
	// The types come from the package's plain Go, which compiles without our output.
	if err := errors.Join(os.Chdir(".."), os.Setenv("GOFLAGS", "-tags=noasm")); err != nil {
		log.Fatal(err)
	}
	build.Package(".")
	build.ConstraintExpr("!noasm")
	for _, set := range []isa{avx2, avx512} {
		products(set)
		maps(set)
		steps(set)
		sums(set)
		checks(set)
		rays(set)
	}
	build.TEXT("Pause", build.NOSPLIT, "func()")
	build.Doc("Pause tells the processor that the caller is waiting for another thread.")
	build.PAUSE()
	build.RET()
	build.Generate()
}
