import copy
import json
import random

import pytest
import yaml

from intake.document import load_document, parse_document
from modeling.messages import InputError
from study.audit import check_audit, compute_audit, fingerprint, no_files
from tests.documents import case

SEVENTEEN = [{"name": f"P{number}", "pump": "main"} for number in range(1, 18)]


def changed(path, value):
    data = block = case("single_affinity")
    *parents, last = path
    for key in parents:
        block = block[key]
    block[last] = value
    return data


@pytest.mark.parametrize(
    ("path", "value", "field", "words"),
    [
        (["demand", "regimes", "flow_m3h", 1], -5, "demand.regimes.flow_m3h[1]", "at least 0"),
        (["demand", "regimes", "hours"], [1, 2], "demand.regimes.hours", "differ in length"),
        (["demand", "regimes", "hours"], [0] * 5, "demand.regimes.hours", "zero"),
        (["demand"], {"file": "a.csv", "flow_units": "l/s"}, "demand.flow_units", "flow_unit"),
        (["pumps", "main", "curve", "head_m"], [1, 2, 3, 4, 5, 6, 7], "pumps.main.curve.head_m", "fall"),
        (["pumps", "main", "curve", "head_m", 2], float("nan"), "pumps.main.curve.head_m[2]", "finite"),
        (["pumps", "main", "speed_model", "name"], "afinity", "pumps.main.speed_model.name", "“affinity”"),
        (["scenarios", 3, "drives"], ["P9"], "scenarios[3].drives[0]", "P1"),
        (["scenarios", 3, "drives"], [], "scenarios[3].drives", "needs a drive"),
        (["scenarios", 1, "name"], "throttle", "scenarios[1].name", "twice"),
        (["scenarios", 0, "control"], "as-logged", "scenarios[0].control", "log"),
        (["station", "units", 0, "pump"], "man", "station.units[0].pump", "“main”"),
        (["station", "units", 0, "motor", "efficiency_pct"], 0.95, "station.units[0].motor.efficiency_pct", "percent"),
        (["station", "units"], SEVENTEEN, "station.units", "up to 16"),
        (["station", "system", "point", "head_m"], 10, "station.system.point.head_m", "static head"),
        (["station", "system"], None, "station.system", "system curve"),
        (["tariff", "price_per_kwh"], True, "tariff.price_per_kwh", "number"),
        (["tarif"], {}, "tarif", "“tariff”"),
        (["format"], "pumpaudit/2", "format", "pumpaudit/1"),
    ],
)
def test_bad_input_is_refused_by_field(path, value, field, words):
    with pytest.raises(InputError) as raised:
        check_audit(parse_document(changed(path, value)))
    problem = raised.value.problems[0]
    assert problem.field == field
    assert words in str(problem.message)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "write", [json.dumps, yaml.safe_dump, lambda data: yaml.safe_dump(data, default_flow_style=True)]
)
def test_json_and_yaml_however_saved_are_the_same_audit(write, encoding):
    data = case("mixed_three")
    document = load_document(write(data).replace("\n", "\r\n").encode(encoding))
    assert fingerprint(document, no_files) == fingerprint(parse_document(data), no_files)


def test_yaml_keeps_words_as_words_and_reads_exponents():
    text = yaml.safe_dump(case("single_affinity")).replace("P1", "no").replace("18000", "1.8e4")
    document = load_document(text.encode())
    assert (document.station.units[0].name, document.scenarios[3].investment) == ("no", 18000)


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}, *a{n - 1}]\n" for n in range(1, 40))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ('{"name": 1,\n "format"}', "line 2"),
        ("name: a\n  format: [", "line 2"),
        ('{"name": "a", "name": "b"}', "twice"),
        ("name: a\nname: b", "twice"),
        (BOMB, "aliases"),
        ("a: &a [*a]", "aliases"),
        ("[" * 100_000, "nested"),
        ("a: " + "[" * 50 + "]" * 50, "nested"),
        ("a: " + "[" * 100_000, "nesting|nested"),
        ("a: !!python/object/apply:builtins.len [[1]]", "cannot be read"),
    ],
    ids=range(11),
)
def test_an_unreadable_file_gets_its_cause(text, words):
    with pytest.raises(InputError, match=words):
        load_document(text.encode())


def paths(data, prefix=()):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ():
        yield (*prefix, key)
        yield from paths(value, (*prefix, key))


@pytest.mark.parametrize("seed", range(4))
def test_any_one_wrong_value_is_computed_or_refused(seed):
    chooser, every = random.Random(seed), list(paths(case("single_affinity")))
    values = [0, 1, -1, 1e-5, 0.5, 99.9, 1e4, 1e7, 1e300, None, "", "x", [], {}, [0], True]
    outcomes = set()
    for _ in range(40):
        data = changed(chooser.choice(every), copy.copy(chooser.choice(values)))
        try:
            outcomes.add(compute_audit(parse_document(data)).format)
        except InputError as error:
            assert all(problem.field for problem in error.problems)
            outcomes.add("refused")
    assert outcomes == {"pumpaudit-result/1", "refused"}
