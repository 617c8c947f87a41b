"""Released import paths that have moved. Each still gives the very object that its new path does.

The table lives in the lowest layer, so that it is in force whichever package a program imports first.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec
from types import ModuleType
from typing import Any

_NEW_PACKAGES = ("languages", "study")
# A module or a whole package, or `module:name`.
MOVED = {
    "intake.audit": "study.audit",
    "intake.calibration_summary": "study.pumps.calibration_summary",
    "intake.catalogs": "languages.catalogs",
    "intake.classic": "study.classic",
    "intake.curve_builder": "study.builders.curves",
    "intake.demand_builder": "study.builders.demand",
    "intake.demand_builder:build_tariff": "study.builders.tariff:build_tariff",
    "intake.fluid_builder": "study.builders.fluid",
    "intake.language": "languages.locale",
    "intake.log_study": "study.logs.log_study",
    "intake.low_flow_study": "study.pumps.low_flow",
    "intake.pump_builder": "study.builders.pumps",
    "intake.pump_notices": "study.pumps.notices",
    "intake.pump_study": "study.pumps.workbench",
    "intake.pump_summary": "study.pumps.summary",
    "intake.pump_tables.layouts:guess_columns": "intake.pump_tables.choice:guess_columns",
    "intake.ranges": "study.ranges",
    "intake.readings_builder": "study.builders.readings",
    "intake.recommendation": "study.checks.recommendation",
    "intake.result": "study.result",
    "intake.result.base": "languages.notes",
    "intake.result.inputs:DataQuality": "intake.quality:DataQuality",
    "intake.result.inputs:QualityFinding": "intake.quality:QualityFinding",
    "intake.retrofits": "study.retrofits",
    "intake.station_builder": "study.builders.station",
    "intake.study": "study.study",
    "intake.summaries": "study.summaries",
    "intake.summaries.assumptions": "study.checks.registry",
    "intake.summaries.log_notices": "study.logs.notices",
    "intake.summaries.meter": "study.logs.meter",
    "intake.summaries.shortfalls": "study.logs.shortfalls",
    "intake.tolerances": "study.builders.tolerances",
    "modeling.arrangements": "modeling.stations.arrangements",
    "modeling.bands": "modeling.simulation.bands",
    "modeling.billing": "modeling.economics.billing",
    "modeling.bills": "modeling.economics.reconciliation",
    "modeling.calendar": "modeling.simulation.calendar",
    "modeling.calibration.choice:Calibration": "modeling.calibration.choice:PumpCalibration",
    "modeling.calibration.choice:calibrate": "modeling.calibration.choice:calibrate_pump",
    "modeling.curve": "modeling.pumps.curve",
    "modeling.curve_fitting": "modeling.pumps.curve_fitting",
    "modeling.demand": "modeling.simulation.demand",
    "modeling.digest": "modeling.simulation.digest",
    "modeling.dispatch": "modeling.simulation.dispatch",
    "modeling.duty": "modeling.stations.duty",
    "modeling.efficiency_shape": "modeling.pumps.efficiency_shape",
    "modeling.formula_curves": "modeling.pumps.formula_curves",
    "modeling.head_surface": "modeling.pumps.head_surface",
    "modeling.limits": "modeling.simulation.limits",
    "modeling.logs.calibration:Calibration": "modeling.logs.calibration:StationCalibration",
    "modeling.logs.calibration:calibrate": "modeling.logs.calibration:calibrate_station",
    "modeling.low_flow": "modeling.pumps.low_flow",
    "modeling.money": "modeling.economics.money",
    "modeling.motor": "modeling.stations.motor",
    "modeling.operation": "modeling.simulation.operation",
    "modeling.period": "modeling.simulation.outcome",
    "modeling.period:simulate": "modeling.simulation.steady:simulate",
    "modeling.point_fits": "modeling.pumps.point_fits",
    "modeling.pump": "modeling.pumps.pump",
    "modeling.readings": "modeling.pumps.readings",
    "modeling.regimes": "modeling.simulation.regimes",
    "modeling.retrofit.offer:TRIM_STEP": "modeling.retrofit.measures.trim:TRIM_STEP",
    "modeling.specific_speed": "modeling.pumps.specific_speed",
    "modeling.station": "modeling.stations.station",
    "modeling.system": "modeling.stations.system",
    "modeling.tariff": "modeling.economics.tariff",
    "modeling.uncertainty.trials:FLOW": "modeling.simulation.trials:FLOW",
    "modeling.uncertainty.trials:HEAD": "modeling.simulation.trials:HEAD",
    "modeling.uncertainty.trials:STATIC_HEAD": "modeling.simulation.trials:STATIC_HEAD",
    "modeling.uncertainty.trials:Trials": "modeling.simulation.trials:Trials",
    "modeling.viscosity": "modeling.pumps.viscosity",
    "modeling.water": "modeling.pumps.water",
    "modeling.zones": "modeling.pumps.zones",
    "reporting.dates": "languages.dates",
    "reporting.figures": "languages.figures",
}


def new_path(module: str) -> str:
    """Where a module is today.

    >>> new_path("intake.result.audit"), new_path("intake.document")
    ('study.result.audit', 'intake.document')
    """
    package, _, name = module.rpartition(".")
    return MOVED.get(module) or (f"{new_path(package)}.{name}" if package else module)


def keep_old_names(old_path: str) -> None:
    """Let a module hand out the names and submodules that have left it. One that has not moved itself calls this."""
    module = sys.modules[old_path]
    names = [key.partition(":")[2] for key in MOVED if key.startswith(f"{old_path}:")]

    def moved_attribute(name: str) -> Any:
        if name in names:
            path, _, new_name = MOVED[f"{old_path}:{name}"].partition(":")
            return getattr(import_module(path), new_name)
        if f"{old_path}.{name}" in MOVED:
            return import_module(f"{old_path}.{name}")
        if name == "__all__" and names:
            return [*(each for each in vars(module) if not each.startswith("_")), *names]
        raise AttributeError(f"module {old_path!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = moved_attribute


def _past_the_script(package: str) -> ModuleSpec | None:
    """Our package, where the running script has the same name and so would be imported in its place."""
    usual = PathFinder.find_spec(package)
    if usual and usual.origin == getattr(sys.modules["__main__"], "__file__", ""):
        return PathFinder.find_spec(package, [sys.modules["modeling"].__path__[0].removesuffix("modeling")])
    return None


class _OldPaths:
    """Finds a module at its old path, and loads it as the module at the new one."""

    def find_spec(self, name: str, path: Any = None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name in _NEW_PACKAGES:
            return _past_the_script(name)
        moved = new_path(name)
        return ModuleSpec(name, self) if moved != name and find_spec(moved) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(new_path(module.__name__))
        keep_old_names(module.__name__)
        # A package hands out a submodule that is loaded already without asking this finder.
        for key in MOVED:
            if key.startswith(f"{module.__name__}.") and ":" in key:
                import_module(key.partition(":")[0])


# Ahead of the usual finder, which would load a moved package's files a second time under their old names.
sys.meta_path.insert(0, _OldPaths())
