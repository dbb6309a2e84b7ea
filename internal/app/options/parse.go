package options

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pdlp/pdlp/internal/app/human"
)

// ParseNumber takes a finite number.
func ParseNumber(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, errors.New("want a number")
	}
	return v, nil
}

// ParseTolerance takes a number between 0 and 1.
func ParseTolerance(text string) (float64, error) {
	if v, err := ParseNumber(text); err == nil && v > 0 && v < 1 {
		return v, nil
	}
	return 0, errors.New("want a number above 0 and below 1, such as 1e-8")
}

// ParseCount takes a whole number from least up, also as 1e6 or 1_000_000.
func ParseCount(least int) func(string) (int, error) {
	return func(text string) (int, error) {
		if n, err := strconv.Atoi(text); err == nil && n >= least {
			return n, nil
		}
		v, err := ParseNumber(strings.ReplaceAll(text, "_", ""))
		if err != nil || v != math.Trunc(v) || v < float64(least) || v >= math.MaxInt {
			return 0, fmt.Errorf("want a whole number, at least %d", least)
		}
		return int(v), nil
	}
}

// ParseChoice takes one of words, in any letter case.
func ParseChoice[T ~string](words []string) func(string) (T, error) {
	return func(text string) (T, error) {
		if word := strings.ToLower(text); slices.Contains(words, word) {
			return T(word), nil
		}
		return "", errors.New("want " + human.Either(words))
	}
}

// ParseToggle takes the usual words for on and off. No text is on.
func ParseToggle(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "", "1", "t", "true", "yes", "on":
		return true, nil
	case "0", "f", "false", "no", "off":
		return false, nil
	}
	return false, errors.New("want 1 or 0")
}

// parseDuration takes a positive time, in seconds or with units.
func parseDuration(text string) (time.Duration, error) {
	const century = 100 * 365 * 24 * time.Hour
	if s, err := strconv.ParseFloat(text, 64); err == nil && s > 0 {
		return time.Duration(math.Ceil(min(s, century.Seconds()) * float64(time.Second))), nil
	}
	if d, err := time.ParseDuration(text); err == nil && d > 0 {
		return d, nil
	}
	return 0, errors.New("want a time above 0, such as 90 (seconds), 5m or 1h30m")
}

func parseExponent(text string) (float64, error) {
	if strings.EqualFold(text, "none") {
		return -1, nil
	}
	if v, err := ParseNumber(text); err == nil && v >= 0 && v <= 2 {
		return v, nil
	}
	return 0, errors.New("want a number from 0 to 2, or none")
}
