"""A Newton batch on one thread, of the lines and loads in two files of doubles. The result is the mean voltage."""
import sys

import numpy
from power_grid_model import CalculationMethod, PowerGridModel, initialize_array
from timing import report

VOLTS, WATTS = 1e4, 1e6
lines = numpy.fromfile(sys.argv[1]).reshape(-1, 4)  # from, to, and r and x on 1 MVA
buses = int(lines[:, :2].max()) + 1
injections = numpy.fromfile(sys.argv[2]).reshape(-1, buses, 2)  # MW and Mvar


def table(kind: str, count: int, first_id: int, **columns: object) -> numpy.ndarray:
    rows = initialize_array("input", kind, count)
    rows["id"] = first_id + numpy.arange(count)
    for name, values in columns.items():
        rows[name] = values
    return rows


ohms = VOLTS**2 / WATTS
loads = table("sym_load", buses, 100_000, node=numpy.arange(buses), status=1, type=0, p_specified=0, q_specified=0)
model = PowerGridModel({
    "node": table("node", buses, 0, u_rated=VOLTS),
    "sym_load": loads,
    "source": table("source", 1, 200_000, node=0, status=1, u_ref=1, sk=1e20),
    "line": table("line", len(lines), 300_000, from_node=lines[:, 0], to_node=lines[:, 1], from_status=1, to_status=1,
                  r1=ohms * lines[:, 2], x1=ohms * lines[:, 3], c1=0, tan1=0),
})
update = initialize_array("update", "sym_load", injections.shape[:2])
update["id"] = loads["id"]
update["p_specified"] = -WATTS * injections[..., 0]
update["q_specified"] = -WATTS * injections[..., 1]
output = {}
report(5, lambda: output.update(model.calculate_power_flow(
    update_data={"sym_load": update}, calculation_method=CalculationMethod.newton_raphson,
    threading=-1, output_component_types=["node"])),
    lambda: output["node"]["u_pu"].mean())
