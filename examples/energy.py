"""Plans a power system with PyPSA, and solves it with pdlp: python examples/energy.py [HOURS]

Three regions choose how much wind, solar, gas, storage and transmission to build, under a cap on
emissions. The weather and the costs are made up. It needs `pip install ".[pypsa]"`.
"""

import sys

import numpy as np
import pandas as pd
import pypsa

import pdlp

# Mean demand in MW, and the strength of wind and of sun.
REGIONS = {"north": (600, 1.0, 0.6), "centre": (1400, 0.6, 0.8), "south": (900, 0.4, 1.0)}
TONNES_A_YEAR = 2e5


def build(hours: int) -> pypsa.Network:
    rng, hour = np.random.default_rng(1), np.arange(hours)
    network = pypsa.Network()
    network.set_snapshots(pd.date_range("2030-03-01", periods=hours, freq="h"))
    network.snapshot_weightings[["objective", "generators"]] = 8760 / hours  # to stand for a year
    network.add("Carrier", ["AC", "wind", "solar", "battery"])
    network.add("Carrier", "gas", co2_emissions=0.2)

    daylight = np.clip(np.sin((hour % 24 - 6) * np.pi / 12), 0, None)
    for k, (region, (demand, wind, sun)) in enumerate(REGIONS.items()):
        gusts = np.convolve(rng.random(hours + 11), np.ones(12) / 12, "valid")
        load = demand * (0.85 + 0.3 * daylight + 0.1 * rng.random(hours))
        network.add("Bus", region, carrier="AC")
        network.add("Load", region, bus=region, p_set=load)
        for carrier, plant in {
            "wind": {"capital_cost": 110e3, "p_max_pu": np.clip(wind * (4 * gusts - 1.5), 0, 1)},
            "solar": {"capital_cost": 45e3, "p_max_pu": 0.7 * sun * daylight},
            "gas": {"capital_cost": 50e3, "marginal_cost": 70 + 3 * k, "efficiency": 0.5},
        }.items():
            name = f"{region} {carrier}"
            network.add(
                "Generator", name, bus=region, carrier=carrier, p_nom_extendable=True, **plant
            )
        network.add(
            "StorageUnit",
            f"{region} battery",
            bus=region,
            carrier="battery",
            p_nom_extendable=True,
            capital_cost=80e3,
            max_hours=4,
            efficiency_store=0.95,
            efficiency_dispatch=0.95,
            cyclic_state_of_charge=True,
        )
    for start, end in (("north", "centre"), ("centre", "south"), ("north", "south")):
        line = {"x": 0.1, "r": 0.01, "s_nom_extendable": True, "capital_cost": 20e3}
        network.add("Line", f"{start}-{end}", bus0=start, bus1=end, carrier="AC", **line)
    network.add("GlobalConstraint", "CO2", sense="<=", constant=TONNES_A_YEAR)
    return network


def plan(network: pypsa.Network, tol: float = 1e-6) -> None:
    _, condition = pdlp.linopy.optimize(network, tol=tol, include_objective_constant=False)
    if condition != "optimal":
        sys.exit(f"No plan: {condition}")
    print(f"{condition}: {network.objective / 1e6:.1f} million a year")
    print(f"CO2 costs {-network.global_constraints.mu['CO2']:.1f} a tonne")
    print("\nCapacity in MW:", network.generators.p_nom_opt.round().to_string(), sep="\n")
    prices = network.buses_t.marginal_price.mean()
    print("\nMean price of a MWh:", prices.round(1).to_string(), sep="\n")


if __name__ == "__main__":
    plan(build(hours=int(sys.argv[1]) if sys.argv[1:] else 336))
