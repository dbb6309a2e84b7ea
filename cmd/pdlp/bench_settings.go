package main

import (
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/bench"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/options"
)

// settingFlags returns the flags that choose settings and tolerances.
func settingFlags() []cli.Flag {
	var presets []string
	for _, preset := range bench.Presets() {
		presets = append(presets, preset.Name)
	}
	return []cli.Flag{
		listFlag("setting", "Add a setting `NAME=FLAGS`, with flags of pdlp solve; repeat for more", "", parseSetting),
		choiceFlag("preset", "Take the settings, limits and tolerances of the paper's table `NAME`", "", presets...),
		listFlag("only", "Run only the settings `NAME,...`, in this order", "", func(text string) ([]string, error) {
			return strings.Split(text, ","), nil
		}),
		listFlag("tol", "Solve to each tolerance of `T,...`", "1e-6; for a preset 1e-4,1e-8", parseTolerances),
	}
}

// listFlag gathers the values of all its uses.
func listFlag[T any](name, usage, defaultText string, parse func(string) ([]T, error)) cli.Flag {
	var all []T
	return parsedFlag(name, usage, defaultText, func(text string) ([]T, error) {
		values, err := parse(text)
		all = append(all, values...)
		return all, err
	})
}

func parseSetting(text string) ([]bench.Choice, error) {
	name, flags, _ := strings.Cut(text, "=")
	if name = strings.TrimSpace(name); name == "" || !strings.Contains(text, "=") || strings.Contains(name, "--") {
		return nil, errors.New("want a name, = and flags, such as 'paper=--method pdlp'")
	}
	return []bench.Choice{{Name: name, Flags: flags}}, nil
}

func parseTolerances(text string) (tolerances []float64, _ error) {
	for word := range strings.SplitSeq(text, ",") {
		v, err := options.ParseNumber(strings.TrimSpace(word))
		if err != nil || v <= 0 || v >= 1 {
			return nil, errors.New("want numbers above 0 and below 1, such as 1e-4,1e-8")
		}
		tolerances = append(tolerances, v)
	}
	return tolerances, nil
}

// benchPlanFrom returns a plan that lacks only its models.
func benchPlanFrom(c *cli.Context) (*bench.Plan, error) {
	plan := &bench.Plan{Jobs: valueOr(c, "jobs", 1), Build: buildName(), Tolerances: []float64{pdlp.DefaultTolerance}}
	var preset bench.Preset
	for _, p := range bench.Presets() {
		if p.Name == flagValue[string](c, "preset") {
			preset, plan.Tolerances = p, bench.PresetTolerances()
		}
	}
	plan.Tolerances = slices.Compact(slices.Sorted(slices.Values(valueOr(c, "tol", plan.Tolerances))))

	choices, err := chooseSettings(slices.Concat(preset.Settings, flagValue[[]bench.Choice](c, "setting")), flagValue[[]string](c, "only"))
	if err != nil {
		return nil, err
	}
	common := append(strings.Fields(preset.Common), givenOptionFlags(c)...)
	for _, choice := range choices {
		setting, err := newSetting(choice, common, plan.Jobs)
		if err != nil {
			return nil, options.UsageErrorf("setting %q: %w", choice.Name, err)
		}
		plan.Settings = append(plan.Settings, setting)
	}
	return plan, nil
}

func chooseSettings(choices []bench.Choice, only []string) ([]bench.Choice, error) {
	if len(choices) == 0 {
		choices = []bench.Choice{{Name: "default"}}
	}
	var names []string
	for _, choice := range choices {
		if slices.Contains(names, choice.Name) {
			return nil, options.UsageErrorf("two settings are named %q", choice.Name)
		}
		names = append(names, choice.Name)
	}
	if only == nil {
		return choices, nil
	}
	var chosen []bench.Choice
	for _, name := range only {
		k := slices.Index(names, strings.TrimSpace(name))
		if k < 0 {
			return nil, options.UsageErrorf("--only: no setting is named %q; want %s", name, human.Either(names))
		}
		if !slices.Contains(chosen, choices[k]) {
			chosen = append(chosen, choices[k])
		}
	}
	return chosen, nil
}

// givenOptionFlags spells out the solver's flags that the command was given.
func givenOptionFlags(c *cli.Context) (args []string) {
	for _, option := range solverOptions(&options.Settings{}) {
		name := option.Name
		if name == "tol" || !c.IsSet(name) {
			continue
		}
		value, _ := option.Set(flagText(c, option)) // checked as the flag was read
		if name == "pock-chambolle" && value == -1.0 {
			value = "none"
		}
		args = append(args, fmt.Sprintf("--%s=%v", name, value))
	}
	return args
}

// newSetting lets a choice's flags override the common ones. Unless they say
// otherwise, the jobs share the cores.
func newSetting(choice bench.Choice, common []string, jobs int) (bench.Setting, error) {
	args := slices.Concat(common, strings.Fields(choice.Flags))
	parsed, err := parseOptions(append([]string{fmt.Sprint("--threads=", max(1, runtime.GOMAXPROCS(0)/jobs))}, args...))
	if err != nil {
		return bench.Setting{}, err
	}
	if parsed.Tolerance != 0 {
		return bench.Setting{}, errors.New("--tol belongs to the command, not to a setting")
	}
	flags, _, err := splitFlags(solverOptions.flags(), args)
	last := map[string]string{}
	for _, flag := range flags {
		name, _, _ := strings.Cut(flag, "=")
		last[name] = strings.TrimSuffix(strings.TrimPrefix(flag, "--"), "=true")
	}
	described := strings.Join(slices.Sorted(maps.Values(last)), " ")
	return bench.Setting{Name: choice.Name, Group: choice.Group, Flags: described, Options: parsed}, err
}
