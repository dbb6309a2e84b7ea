package cplexlp

import (
	"bytes"
	"errors"
	"io"
	"math"
	"regexp"
	"unicode"
	"unicode/utf8"

	"github.com/pdlp/pdlp/internal/format/textfile"
)

type tokenKind byte

const (
	endOfFile tokenKind = iota
	keyword
	label // a name and its colon
	name
	number
	sign // its value is ±1
	lessEqual
	greaterEqual
	equal
	times
	quadratic // a bracket or a power
	arrow
	typographic // a word processor's minus or comparison
	other
)

// token's text is valid until the next token is read.
type token struct {
	kind    tokenKind
	text    []byte
	value   float64
	section section // that a keyword starts
	line    int
	first   bool // on its line
}

// advance reads the next token. An error ends the tokens, and stays in r.err.
func (r *reader) advance() {
	r.previousLine, r.previousKind = r.token.line, r.token.kind
	first, indent := false, 0
	for r.rest = trimSpace(r.rest); len(r.rest) == 0 || r.rest[0] == '\\'; {
		if len(r.rest) > 0 {
			r.comment(r.rest[1:])
		}
		line, err := r.text.Line()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				r.err = err
			}
			r.rest, r.token = nil, token{kind: endOfFile, line: max(r.text.LineNumber(), 1)}
			return
		}
		if plain := withoutColour(line); len(plain) < len(line) {
			r.warnings.Add("line %d has a terminal's colour codes, which are ignored", r.text.LineNumber())
			line = plain
		}
		r.rest = trimSpace(line)
		first, indent = true, len(line)-len(r.rest)
	}
	t := token{line: r.text.LineNumber(), first: first}
	size := 0
	if first {
		size = r.scanLineStart(&t, indent)
	}
	if size == 0 {
		size = r.scan(&t)
	}
	if t.text == nil {
		t.text = r.rest[:size]
	}
	r.token, r.rest = t, r.rest[size:]
}

// colourCode is what a program that highlights text puts in it: ECMA-48's control
// sequences, and the choice of a character set that ends some of them.
var colourCode = regexp.MustCompile(`\x1b(\[[0-?]*[ -/]*[@-~]|\(B)`)

func withoutColour(line []byte) []byte {
	if bytes.IndexByte(line, '\x1b') < 0 {
		return line
	}
	return colourCode.ReplaceAll(line, nil)
}

func trimSpace(text []byte) []byte {
	for len(text) > 0 && text[0] <= ' ' {
		text = text[1:]
	}
	return text
}

func wordLength(text []byte) int {
	n := 0
	for n < len(text) && text[n] > ' ' && text[n] != '\\' {
		n++
	}
	return n
}

// scanLineStart finds a keyword, or a label that would not pass for a name.
func (r *reader) scanLineStart(t *token, indent int) (size int) {
	word := r.rest[:wordLength(r.rest)]
	if text, ok := bytes.CutSuffix(word, []byte(":")); ok && len(text) > 0 {
		t.kind, t.text = label, text
		return len(word)
	}
	if t.section, size = r.findKeyword(r.rest, indent); size > 0 {
		t.kind = keyword
	}
	return size
}

var operators = []struct {
	text string
	kind tokenKind
}{
	{"<->", arrow}, {"->", arrow}, {"<=", lessEqual}, {"=<", lessEqual}, {"<", lessEqual},
	{">=", greaterEqual}, {"=>", greaterEqual}, {">", greaterEqual}, {"==", equal}, {"=", equal},
	{"*", times}, {"[", quadratic}, {"^", quadratic}, {":", other},
}

func (r *reader) scan(t *token) (size int) {
	text := r.rest
	switch c := text[0]; {
	case c == '+':
		t.kind, t.value = sign, 1
		return 1
	case c == '-' && (len(text) == 1 || text[1] != '>'):
		t.kind, t.value = sign, -1
		return 1
	case isDigit(text, 0) || c == '.' && isDigit(text, 1):
		if size = scanNumber(t, text); !r.spacedTokens || size == wordLength(text) {
			return size
		}
	case endsName[c] || c == '[':
		for _, o := range operators {
			if bytes.HasPrefix(text, []byte(o.text)) {
				t.kind = o.kind
				return len(o.text)
			}
		}
	}
	size = r.nameLength(text)
	t.kind, t.text = name, text[:size]
	if after := trimSpace(text[size:]); len(after) > 0 && after[0] == ':' {
		t.kind = label
		return len(text) - len(after) + 1
	}
	if first, _ := utf8.DecodeRune(text); first >= utf8.RuneSelf && unicode.In(first, unicode.Pd, unicode.Sm) {
		t.kind = typographic
	} else if size == 3 || size == 8 {
		if bytes.EqualFold(t.text, []byte("inf")) || bytes.EqualFold(t.text, []byte("infinity")) {
			t.kind, t.value = number, math.Inf(1)
		} else if bytes.EqualFold(t.text, []byte("nan")) {
			t.kind = other
		}
	}
	return size
}

func isDigit(text []byte, at int) bool { return at < len(text) && text[at]-'0' <= 9 }

// scanNumber takes in a comma before a digit, so that a decimal comma is refused.
func scanNumber(t *token, text []byte) (n int) {
	for isDigit(text, n) || n < len(text) && (text[n] == '.' || text[n] == ',' && isDigit(text, n+1)) {
		n++
	}
	if n < len(text) && text[n]|' ' == 'e' {
		digits := n + 1
		if digits < len(text) && (text[digits] == '+' || text[digits] == '-') {
			digits++
		}
		for ; isDigit(text, digits); digits++ {
			n = digits + 1
		}
	}
	var ok bool
	if t.value, ok = textfile.Number(text[:n]); ok {
		t.kind = number
	} else {
		t.kind = other
	}
	return n
}

var endsName = [256]bool{'+': true, '-': true, '*': true, '^': true, '<': true, '>': true, '=': true, ':': true}

// maxSubscript bounds the search for a closing bracket.
const maxSubscript = 255

// nameLength lets a subscript hold operators, as in x[a-b] or x(-1).
func (r *reader) nameLength(text []byte) int {
	if r.spacedTokens {
		return len(bytes.TrimRight(text[:wordLength(text)], ":"))
	}
	n := 0
	for ; n < len(text) && text[n] > ' ' && text[n] != '\\' && !endsName[text[n]]; n++ {
		if text[n] == '[' || text[n] == '(' && n > 0 {
			closer := byte(']')
			if text[n] == '(' {
				closer = ')'
			}
			subscript := text[n:min(len(text), n+maxSubscript)]
			n += max(bytes.IndexByte(subscript[:wordLength(subscript)], closer), 0)
		}
	}
	return n
}
