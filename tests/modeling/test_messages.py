from modeling.messages import InputError, message


def test_an_error_read_by_a_script_keeps_its_units():
    inner = message("{share_pct} of the period", share_pct=25.0)
    text = message("{inner} in {count} rows, at {flow_m3h} for {hours}", inner=inner, count=3, flow_m3h=[1, 2], hours=6)
    assert str(InputError("log", text)) == "log: 25 % of the period in 3 rows, at 1 m³/h, 2 m³/h for 6 h"
