package main

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

// Patterns for the type that ends an opcode.
const (
	integers = `\.([su](?:16|32|64))`
	floats   = `\.(f32|f64)`
	numbers  = `\.([suf](?:16|32|64))`
	bitwise  = `\.(b(?:16|32|64))`
	logical  = `\.(b(?:16|32|64)|pred)`
	anyType  = `\.([bsuf](?:8|16|32|64)|pred)`
)

// formulas holds the instructions that compute one value from values of their
// own type. In C++ those are A, B and C, and T is the type. For a shift, B has
// 32 bits; for selp, C is a predicate.
var formulas = []struct {
	opcode  *regexp.Regexp
	formula string
}{
	{opcode(`mov` + anyType), "A"},
	{opcode(`cvta\.to\.global\.(u64)`), "A"},
	{opcode(`selp` + anyType), "C ? A : B"},
	{opcode(`add(?:\.rn)?` + numbers), "A + B"},
	{opcode(`sub(?:\.rn)?` + numbers), "A - B"},
	{opcode(`mul(?:\.rn)?` + floats), "A * B"},
	{opcode(`mul\.lo` + integers), "A * B"},
	{opcode(`mad\.lo` + integers), "A * B + C"},
	{opcode(`fma\.rn\.(f64)`), "__builtin_fma(A, B, C)"},
	{opcode(`div\.rn` + floats), "A / B"},
	{opcode(`div` + integers), "A / divisor(B)"},
	{opcode(`rem` + integers), "A % divisor(B)"},
	{opcode(`rcp\.approx\.ftz\.(f64)`), "roughReciprocal(A)"},
	{opcode(`sqrt\.rn\.(f64)`), "__builtin_sqrt(A)"},
	{opcode(`cvt\.rzi\.f64\.(f64)`), "__builtin_trunc(A)"},
	{opcode(`neg` + numbers), "-A"},
	{opcode(`abs` + floats), "__builtin_fabs(A)"},
	{opcode(`min` + integers), "A < B ? A : B"},
	{opcode(`max` + integers), "A > B ? A : B"},
	{opcode(`and` + logical), "A & B"},
	{opcode(`or` + logical), "A | B"},
	{opcode(`xor` + logical), "A ^ B"},
	{opcode(`not` + bitwise), "~A"},
	{opcode(`not\.(pred)`), "!A"},
	{opcode(`clz\.(b32)`), "A ? __builtin_clz(A) : 32"},
	// A shift by the whole width or more leaves only the sign.
	{opcode(`shl` + bitwise), "B < 8 * sizeof(T) ? A << B : 0"},
	{opcode(`shr` + integers), "B < 8 * sizeof(T) ? A >> B : A < 0 ? -1 : 0"},
}

// comparisons holds the tests of setp. Those that end in u hold for a NaN too.
var comparisons = map[string]string{
	"eq": "A == B", "ne": "A < B || A > B", "lt": "A < B", "le": "A <= B", "gt": "A > B", "ge": "A >= B",
	"equ": "!(A < B || A > B)", "neu": "A != B", "ltu": "!(A >= B)", "leu": "!(A > B)", "gtu": "!(A <= B)", "geu": "!(A < B)",
	"nan": "A != A || B != B", "num": "A == A && B == B",
}

// others holds the remaining instructions. Each function gets the groups of its
// opcode, from 1, and the operands.
var others = []struct {
	opcode    *regexp.Regexp
	operands  int
	translate func(t *translator, m, x []string) string
}{
	{opcode(`bra(?:\.uni)?`), 1, func(_ *translator, _, x []string) string { return "goto " + identifier(x[0]) + ";" }},
	{opcode(`ret`), 0, func(t *translator, _, _ []string) string { return "return " + t.result + ";" }},
	{opcode(`call\.uni`), 3, (*translator).call},
	{opcode(`bar\.sync`), 1, func(t *translator, _, x []string) string {
		return fmt.Sprintf("barrier(%s, %q);", t.get(x[0], "u32"), t.site)
	}},
	{opcode(`membar\.gl`), 0, func(*translator, []string, []string) string { return "fence();" }},
	{opcode(`shfl\.sync\.bfly\.b32`), 5, (*translator).shuffle},
	{opcode(`atom\.global\.(inc|add|max)` + integers), 3, func(t *translator, m, x []string) string {
		return t.put(x[0], m[2], fmt.Sprintf("atomic_%s<%s>(%s, %s)", m[1], m[2], t.address(x[1]), t.get(x[2], m[2])))
	}},
	{opcode(`ld\.param` + anyType), 2, func(t *translator, m, x []string) string {
		return t.put(x[0], m[1], t.get(parameterAt(x[1]), m[1]))
	}},
	{opcode(`st\.param` + anyType), 2, func(t *translator, m, x []string) string {
		return t.put(parameterAt(x[0]), m[1], t.get(x[1], m[1]))
	}},
	{opcode(`ld\.(global|global\.c[gs]|global\.nc|shared)(?:\.v[24])?` + anyType), 2, (*translator).load},
	{opcode(`st\.(global|shared)(?:\.v[24])?` + anyType), 2, (*translator).store},
	{opcode(`setp\.(\w+)` + anyType), 3, func(t *translator, m, x []string) string {
		if comparisons[m[1]] == "" {
			return t.fail("unknown instruction %q", m[0])
		}
		return t.put(x[0], "pred", t.expand(m[0], comparisons[m[1]], m[2], x[1:]))
	}},
	{opcode(`cvt(?:\.([su](?:8|16|32|64))|\.rn\.(f64))\.([su](?:8|16|32|64))`), 2, func(t *translator, m, x []string) string {
		return t.put(x[0], cmp.Or(m[1], m[2]), t.get(x[1], m[3]))
	}},
	{opcode(`mul\.wide\.([su])(16|32)`), 3, func(t *translator, m, x []string) string {
		wide := fmt.Sprint(m[1], 2*number(m[2]))
		return t.put(x[0], wide, wide+"("+t.get(x[1], m[1]+m[2])+") * "+t.get(x[2], m[1]+m[2]))
	}},
}

func opcode(pattern string) *regexp.Regexp { return regexp.MustCompile("^" + pattern + "$") }

var (
	placeholder = regexp.MustCompile(`\b[ABCT]\b`)
	packing     = opcode(`mov` + bitwise)
)

// instruction returns the C++ for an instruction with no predicate.
func (t *translator) instruction(text string) string {
	fields := operand.FindAllString(strings.TrimSuffix(text, ";"), -1)
	code, x := fields[0], fields[1:]
	if m := packing.FindStringSubmatch(code); m != nil && len(x) == 2 && (x[0][0] == '{' || x[1][0] == '{') {
		return t.pack(m[1], x)
	}
	for _, f := range formulas {
		if m := f.opcode.FindStringSubmatch(code); m != nil && len(x) > 0 {
			return t.put(x[0], m[1], t.expand(code, f.formula, m[1], x[1:]))
		}
	}
	for _, other := range others {
		if m := other.opcode.FindStringSubmatch(code); m != nil && len(x) == other.operands {
			return other.translate(t, m, x)
		}
	}
	return t.fail("unknown instruction %q", text)
}

// expand puts the operands into a formula.
func (t *translator) expand(code, formula, kind string, x []string) string {
	kinds := [3]string{kind, kind, kind}
	if strings.HasPrefix(code, "sh") {
		kinds[1] = "u32"
	} else if strings.HasPrefix(code, "selp") {
		kinds[2] = "pred"
	}
	return placeholder.ReplaceAllStringFunc(formula, func(name string) string {
		switch i := int(name[0] - 'A'); {
		case name == "T":
			return kind
		case i >= len(x):
			return t.fail("%s lacks an operand", code)
		default:
			return t.get(x[i], kinds[i])
		}
	})
}

// pack joins or splits a value, whose least part comes first.
func (t *translator) pack(kind string, x []string) string {
	to, from := elements(x[0]), elements(x[1])
	width := bits(kind) / max(len(to), len(from))
	part := fmt.Sprint("u", width)
	var out []string
	if len(from) == 1 {
		for i, register := range to {
			out = append(out, t.put(register, part, fmt.Sprint(t.get(x[1], kind), " >> ", i*width)))
		}
		return strings.Join(out, " ")
	}
	for i, register := range from {
		out = append(out, fmt.Sprint("u64(", t.get(register, part), ") << ", i*width))
	}
	return t.put(x[0], kind, strings.Join(out, " | "))
}

func (t *translator) call(_, x []string) string {
	var arguments []string
	for _, argument := range elements(x[2]) {
		arguments = append(arguments, t.get(argument, "u64"))
	}
	return t.put(elements(x[0])[0], "u64", "function_"+x[1]+"("+strings.Join(arguments, ", ")+")")
}

func (t *translator) shuffle(_, x []string) string {
	value, inRange, _ := strings.Cut(x[0], "|")
	return t.put(value, "b32", t.expand("", "shuffle(A, B, C, ", "b32", x[1:])+t.get(x[4], "b32")+")") + t.put(inRange, "pred", "true")
}

// access begins a block in which p points at the elements, once they are checked.
func (t *translator) access(space, use, kind, address string, count int) string {
	space, _, _ = strings.Cut(space, ".")
	return fmt.Sprintf("{ %s *p = (%[1]s *)%s<%d, %s>(%s);", kind, space, count*bits(kind)/8, use, t.address(address))
}

func (t *translator) load(m, x []string) string {
	use, registers := "kLoad", elements(x[0])
	if m[1] == "global.nc" {
		use = "kReadOnlyLoad"
	}
	out := t.access(m[1], use, m[2], x[1], len(registers))
	for i, register := range registers {
		out += " " + t.put(register, m[2], fmt.Sprintf("p[%d]", i))
	}
	return out + " }"
}

func (t *translator) store(m, x []string) string {
	values := elements(x[1])
	out := t.access(m[1], "kStore", m[2], x[0], len(values))
	for i, value := range values {
		out += fmt.Sprintf(" p[%d] = %s;", i, t.get(value, m[2]))
	}
	return out + " }"
}
