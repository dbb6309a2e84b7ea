package options

import (
	"slices"
	"strings"

	"github.com/pdlp/pdlp/internal/app/human"
)

// Keyword is the option's name in Python and in AMPL.
func (o Option) Keyword() string { return strings.ReplaceAll(o.Name, "-", "_") }

// Keywords lists those of a table.
func Keywords(table []Option) (keywords []string) {
	for _, option := range table {
		keywords = append(keywords, option.Keyword())
	}
	return keywords
}

// Find returns the option with a keyword, in any letter case and with - or _.
func Find(table []Option, keyword string) (Option, bool) {
	name := strings.ToLower(strings.ReplaceAll(keyword, "_", "-"))
	at := slices.IndexFunc(table, func(o Option) bool { return o.Name == name })
	if at < 0 {
		return Option{}, false
	}
	return table[at], true
}

// SetKeyword sets the option with a keyword. Its error is a UsageError.
func SetKeyword(table []Option, keyword, text string) error {
	option, found := Find(table, keyword)
	switch {
	case !found:
		return UsageErrorf("unknown option %q%s", keyword, human.Suggest(keyword, Keywords(table)))
	case text == "" && !option.Toggle:
		return UsageErrorf("%s needs a value", keyword)
	case strings.Contains(option.Usage, "`FILE`") && slices.Contains([]string{"0", "1", "True", "False"}, text):
		return UsageErrorf("%s takes a file's name, and is no switch", keyword)
	}
	if on, err := ParseToggle(text); err == nil && slices.Contains(option.Choices, "on") {
		text = map[bool]string{true: "on", false: "off"}[on]
	}
	if _, err := option.Set(text); err != nil {
		return UsageErrorf("invalid value %q for %s: %w", text, keyword, err)
	}
	return nil
}
