package main

import (
	"strings"
	"testing"
)

// What the translation computes is tested through the stand-in driver.
func TestWhatIsUnknownIsAnErrorWithItsLine(t *testing.T) {
	const resources = "Compiling entry function 'k' for 'sm_80'\nUsed 8 registers"
	module := func(body string) string {
		return ".version 7.8\n.visible .entry k(.param .u64 v)\n{\n.reg .f64 %fd<2>; // a comment; with a semicolon\n" + body + "\nret;\n}\n"
	}
	if _, err := translate("m.ptx", module("add.f64 %fd0, %fd1, %fd1;"), resources); err != nil {
		t.Fatal(err)
	}
	for body, want := range map[string]string{
		"sin.approx.f32 %fd0, %fd1;":        "unknown instruction",
		"add.rz.f64 %fd0, %fd1, %fd1;":      "unknown instruction",
		"ld.local.f64 %fd0, [v];":           "unknown instruction",
		"setp.odd.f64 %fd0, %fd1, %fd1;":    "unknown instruction",
		"membar.cta;":                       "unknown instruction",
		"add.f64 %fd0, %fd1;":               "add.f64 lacks an operand",
		"add.f64 %fd2, %fd1, %fd1;":         `unknown operand "%fd2"`,
		"mov.f64 %fd0, %tid.y;":             `unknown operand "%tid.y"`,
		".local .align 8 .b8 depot[8];":     "unknown directive",
		".visible .entry j(.param .u32 n){": `parameter ".param .u32 n" does not have 8 bytes`,
		".visible .entry j(.param .u64 n){": "ptxas reports nothing on kernel j",
	} {
		if _, err := translate("m.ptx", module(body), resources); err == nil || !strings.HasPrefix(err.Error(), "m.ptx:5: "+want) {
			t.Errorf("%s gives %v, want %q", body, err, want)
		}
	}
}
