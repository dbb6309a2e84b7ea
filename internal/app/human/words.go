// Package human writes numbers, times and lists for people to read.
package human

import (
	"strings"

	"github.com/xrash/smetrics"
)

// Either lists words as "a, b or c".
func Either(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " or " + words[last]
	}
	return strings.Join(words, "")
}

// Suggest returns the end of an error message that offers the nearest of names,
// or nothing if none is near.
func Suggest(typed string, names []string) string {
	const boostThreshold, prefix, near = 0.7, 4, 0.8
	plain := func(name string) string {
		return strings.ToLower(strings.ReplaceAll(strings.TrimLeft(name, "-"), "_", "-"))
	}
	best, hint := near, ""
	for _, name := range names {
		if score := smetrics.JaroWinkler(plain(typed), plain(name), boostThreshold, prefix); score > best {
			best, hint = score, "; did you mean "+name+"?"
		}
	}
	return hint
}
