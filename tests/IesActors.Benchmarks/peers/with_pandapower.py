"""One AC flow of case1354pegase. The result is the lowest voltage."""
import numba  # noqa: F401  Without it, pandapower would quietly run slower.
import pandapower
import pandapower.networks
from timing import report

net = pandapower.networks.case1354pegase()
report(21, lambda: pandapower.runpp(net, numba=True), lambda: net.res_bus.vm_pu.min())
