package bench

import "fmt"

// Preset is the experiment behind a table of Applegate et al. (2021).
type Preset struct {
	Name string
	// Common is the flags of pdlp solve that apply unless others are given.
	Common   string
	Settings []Choice
}

// Choice is a setting as it is typed.
type Choice struct{ Name, Group, Flags string }

// PresetTolerances returns the tolerances of every table in the paper.
func PresetTolerances() []float64 { return []float64{1e-4, 1e-8} }

// Presets returns the paper's experiments.
func Presets() []Preset {
	const (
		paper    = "--method pdlp --criterion paper --threads 1"
		limited  = paper + " --kkt-pass-limit 100000"
		ablation = limited + " --time-limit 6h"

		constant     = "--steps constant"
		unweighted   = " --weight-smoothing 0 --weight-bias 0"
		unscaled     = " --ruiz-iterations 0 --pock-chambolle none"
		malitskyPock = "--steps malitsky-pock"
	)
	full, fixedStep := Choice{Name: "PDLP"}, Choice{Name: "Fixed step size", Flags: constant}

	stepGrid := []Choice{fixedStep, full}
	for downscaling := 4; downscaling <= 9; downscaling++ {
		for interpolation := 4; interpolation <= 10; interpolation++ {
			d, i := float64(downscaling)/10, float64(interpolation)/10
			stepGrid = append(stepGrid, Choice{
				fmt.Sprintf("MP %g %g", d, i), "Malitsky-Pock",
				fmt.Sprintf("%s --mp-downscaling %g --mp-interpolation %g", malitskyPock, d, i),
			})
		}
	}
	weightGrid := []Choice{full}
	for power := -5; power <= 5; power++ {
		weightGrid = append(weightGrid, Choice{
			fmt.Sprintf("Weight 1e%d", power), "fixed weight", fmt.Sprintf("--weight-smoothing 0 --weight-bias 1e%d", power),
		})
	}

	return []Preset{
		{"ladder", limited + " --time-limit 1h", []Choice{
			{Name: "PDHG", Flags: "--no-presolve --method pdhg"},
			{Name: "+restarts", Flags: "--no-presolve " + constant + unweighted + unscaled},
			{Name: "+scaling", Flags: "--no-presolve " + constant + unweighted},
			{Name: "+primal weight", Flags: "--no-presolve " + constant},
			{Name: "+step size", Flags: "--no-presolve"},
			{Name: "+presolve"},
		}},
		{"steps", ablation, []Choice{fixedStep, {Name: "Malitsky-Pock", Flags: malitskyPock}, full}},
		{"steps-grid", ablation, stepGrid},
		{"restarts", ablation, []Choice{
			{Name: "No restart", Flags: "--restarts none"}, {Name: "Theory restarts", Flags: "--restarts theory"}, full,
		}},
		{"weight", ablation, []Choice{{Name: "Fixed weight", Flags: "--weight-smoothing 0 --weight-bias 0.1"}, full}},
		{"weight-grid", ablation, weightGrid},
		{"presolve", ablation, []Choice{{Name: "No presolve", Flags: "--no-presolve"}, full}},
		{"scaling", ablation, []Choice{
			{Name: "No scaling", Flags: unscaled},
			{Name: "Ruiz", Flags: "--pock-chambolle none"},
			{Name: "Pock-Chambolle", Flags: "--ruiz-iterations 0"},
			full,
		}},
		{"baselines", paper + " --time-limit 1h", []Choice{
			{Name: "PDHG", Flags: "--method pdhg"}, {Name: "Extragradient", Flags: "--method extragradient"}, full,
		}},
	}
}
