package main

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var (
	comment = regexp.MustCompile(`//.*`)
	// A statement is a brace, a label, a line of the preamble, the head of a
	// function, or whatever else runs up to a semicolon.
	statement = regexp.MustCompile(`[{}]|\$\w+:|\.(?:version|target|address_size) .*|\.(?:visible|func)[^{;]*;?|[^\s{}][^;]*;`)

	// Nothing reads the constants that the compiler leaves in .global: an
	// instruction that named one would have an unknown operand.
	ignored   = regexp.MustCompile(`^\.(?:version|target|address_size 64|pragma|global)\b`)
	kernel    = regexp.MustCompile(`^\.visible \.entry (\w+)\(([^)]*)\)(?:\s*\.maxntid (\d+), 1, 1)?(?:\s*\.minnctapersm \d+)?$`)
	function  = regexp.MustCompile(`^\.func +\(\.param \.b64 (\w+)\) (\w+)\s*\(([^)]*)\)\s*(;?)$`)
	parameter = regexp.MustCompile(`^\s*\.param \.[ubf]64 (\w+)\s*$`)
	variable  = regexp.MustCompile(`^\.(?:reg|param) \.(\w+)\s+([%\w]+)(?:<(\d+)>)?;$`)
	shared    = regexp.MustCompile(`^\.shared \.align \d+ \.[bsuf](\d+) (\w+)(?:\[(\d+)\])?;$`)
	predicate = regexp.MustCompile(`(?s)^@(!?)(\S+)\s+(.*)`)
	resource  = regexp.MustCompile(`(?s)entry function '(\w+)'.*?Used (\d+) registers(?:[^\n]*?(\d+) bytes smem)?`)
)

// translator holds one module on its way to C++.
type translator struct {
	out strings.Builder
	// site is the file and line of the statement at hand, and err the first failure.
	site string
	err  error

	// variables gives the type of each register and parameter in scope.
	variables map[string]string
	// arrays gives the number, from 1, and the size of each array in shared memory.
	arrays map[string][2]int
	// resources gives a kernel's registers and bytes of shared memory.
	resources map[string]string
	// entries holds the initialisers of the kernels' standin::Entry.
	entries []string
	// head begins the function whose body is next, and result is what that returns.
	head, result string
	depth        int
}

// translate returns the C++ for a module, which enrols itself under its name.
func translate(name, ptx, resources string) (string, error) {
	t := translator{arrays: map[string][2]int{}, resources: map[string]string{}}
	for _, m := range resource.FindAllStringSubmatch(resources, -1) {
		t.resources[m[1]] = m[2] + ", " + cmp.Or(m[3], "0")
	}
	t.emit("#include \"runtime.h\"\nusing namespace standin;")
	text, line, done := comment.ReplaceAllString(ptx, ""), 1, 0
	for _, span := range statement.FindAllStringIndex(text, -1) {
		line, done = line+strings.Count(text[done:span[0]], "\n"), span[0]
		t.site = fmt.Sprint(name, ":", line)
		if t.statement(strings.TrimSpace(text[span[0]:span[1]])); t.err != nil {
			return "", t.err
		}
	}
	t.emit("static const Entry entries[] = {\n%s\n};", strings.Join(t.entries, ",\n"))
	t.emit("static const bool enrolled = enrol(%q, R\"ptx(%s)ptx\", entries, %d);", name, ptx, len(t.entries))
	return t.out.String(), nil
}

func (t *translator) emit(format string, args ...any) { fmt.Fprintf(&t.out, format+"\n", args...) }

// fail notes a failure, and returns what stands in for the C++.
func (t *translator) fail(format string, args ...any) string {
	t.err = cmp.Or(t.err, fmt.Errorf("%s: %s", t.site, fmt.Sprintf(format, args...)))
	return ""
}

func (t *translator) statement(s string) {
	switch {
	case s == "{":
		t.emit("%s", cmp.Or(t.head, "{"))
		t.head = ""
		t.depth++
	case s == "}":
		t.emit("}")
		t.depth--
	case strings.HasSuffix(s, ":"):
		t.emit("%s;", identifier(s))
	case s[0] == '.':
		t.directive(s)
	case t.depth == 0:
		t.fail("%q lies outside any function", s)
	case s[0] == '@':
		m := predicate.FindStringSubmatch(s)
		if m == nil {
			t.fail("unknown instruction %q", s)
			return
		}
		t.emit("if (%s%s) { %s }", m[1], t.get(m[2], "pred"), t.instruction(m[3]))
	default:
		t.emit("%s", t.instruction(s))
	}
}

func (t *translator) directive(s string) {
	if m := kernel.FindStringSubmatch(s); m != nil {
		t.beginKernel(m[1], m[2], cmp.Or(m[3], "1024"))
	} else if m := function.FindStringSubmatch(s); m != nil {
		t.beginFunction(m[1], m[2], m[3], m[4] == "")
	} else if m := variable.FindStringSubmatch(s); m != nil && t.depth > 0 {
		t.declare(m[1], m[2], m[3])
	} else if m := shared.FindStringSubmatch(s); m != nil {
		t.arrays[m[2]] = [2]int{len(t.arrays) + 1, number(m[1]) / 8 * number(cmp.Or(m[3], "1"))}
	} else if !ignored.MatchString(s) {
		t.fail("unknown directive %q", s)
	}
}

// parameters starts a function's scope, and returns the parameters' names.
func (t *translator) parameters(list string) (names []string) {
	t.variables = map[string]string{}
	for declaration := range strings.SplitSeq(list, ",") {
		if m := parameter.FindStringSubmatch(declaration); m != nil {
			t.variables[m[1]], names = "u64", append(names, m[1])
		} else {
			t.fail("parameter %q does not have 8 bytes", strings.TrimSpace(declaration))
		}
	}
	return names
}

func (t *translator) beginKernel(name, parameters, threads string) {
	names := t.parameters(parameters)
	t.head, t.result = fmt.Sprintf("static void kernel_%s(const u64 *arguments) {", name), ""
	for i, parameter := range names {
		t.head += fmt.Sprintf("\nconst u64 %s = arguments[%d];", parameter, i)
	}
	resources, known := t.resources[name]
	if !known {
		t.fail("ptxas reports nothing on kernel %s", name)
	}
	t.entries = append(t.entries, fmt.Sprintf("{%q, kernel_%s, %d, %s, %s}", name, name, len(names), threads, resources))
}

func (t *translator) beginFunction(result, name, parameters string, hasBody bool) {
	signature := fmt.Sprintf("static u64 function_%s(u64 %s)", name, strings.Join(t.parameters(parameters), ", u64 "))
	if !hasBody {
		t.emit("%s;", signature)
		return
	}
	t.head, t.result, t.variables[result] = signature+" {\nu64 "+result+" = 0;", result, "u64"
}

// declare declares one variable, or with a count so many numbered ones.
func (t *translator) declare(kind, name, count string) {
	if kind != "f64" {
		kind = "u64"
	}
	for i := range max(number(count), 1) {
		numbered := name
		if count != "" {
			numbered += strconv.Itoa(i)
		}
		t.variables[numbered] = kind
		t.emit("%s %s = 0;", kind, identifier(numbered))
	}
}

// number returns the value of some digits, or 0 if there are none.
func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

var identifier = strings.NewReplacer("%", "r_", "$", "label_").Replace
