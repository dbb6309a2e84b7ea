package main

import (
	"fmt"
	"regexp"
	"strings"
)

var (
	operand = regexp.MustCompile(`\{[^}]*\}|\([^)]*\)|[^,\s]+`)
	integer = regexp.MustCompile(`^(-?\d+|0x[[:xdigit:]]+)U?$`)
	float   = regexp.MustCompile(`^0[df]([[:xdigit:]]+)$`)
)

var specialRegisters = map[string]string{
	"%tid.x": "kThread", "%ctaid.x": "kBlock", "%ntid.x": "kBlockSize", "%nctaid.x": "kGridSize", "%envreg0": "kEnvironment",
}

// bits returns the size of a type such as s32. Types keep their names in C++.
func bits(kind string) int { return max(number(kind[1:]), 8) }

// get returns an expression for an operand as a value of a type.
func (t *translator) get(x, kind string) string {
	raw := identifier(x)
	if array, ok := t.arrays[x]; ok {
		raw = fmt.Sprintf("sharedArray(%d, %d)", array[0], array[1])
	} else if place, ok := specialRegisters[x]; ok {
		raw = "standin_place[" + place + "]"
	} else if m := integer.FindStringSubmatch(x); m != nil {
		raw = m[1] + "ull"
	} else if m := float.FindStringSubmatch(x); m != nil {
		raw = "0x" + m[1] + "ull"
	} else if t.variables[x] == "" {
		return t.fail("unknown operand %q", x)
	} else if t.variables[x] == "f64" {
		if kind == "f64" {
			return raw
		}
		raw = "CAST(u64, " + raw + ")"
	}
	if kind[0] == 'f' {
		return fmt.Sprintf("CAST(%s, u%d(%s))", kind, bits(kind), raw)
	}
	return kind + "(" + raw + ")"
}

// put returns a statement that sets a variable to a value of a type. A variable
// is an f64 or else a u64, to which narrower values extend by their own sign.
func (t *translator) put(x, kind, value string) string {
	value = kind + "(" + value + ")"
	switch stored := t.variables[x]; {
	case stored == "":
		return t.fail("unknown operand %q", x)
	case stored == "f64" && kind != "f64":
		value = "CAST(f64, u64(" + value + "))"
	case stored != "f64" && kind[0] == 'f':
		value = fmt.Sprintf("CAST(u%d, %s)", bits(kind), value)
	}
	return identifier(x) + " = " + value + ";"
}

// address returns an expression for an operand such as [%rd1+8].
func (t *translator) address(x string) string {
	base, offset, found := strings.Cut(strings.Trim(x, "[]"), "+")
	if !found {
		return t.get(base, "u64")
	}
	return t.get(base, "u64") + " + " + t.get(offset, "u64")
}

// parameterAt returns the variable of an operand such as [param0+0].
func parameterAt(x string) string { return strings.TrimSuffix(strings.Trim(x, "[]"), "+0") }

// elements returns the parts of an operand such as {a, b} or (a, b), or the
// operand itself.
func elements(x string) []string { return operand.FindAllString(strings.Trim(x, "{}()"), -1) }
