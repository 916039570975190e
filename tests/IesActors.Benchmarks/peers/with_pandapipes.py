"""One gas flow of schutterwald. The result is the lowest gauge pressure."""
import pandapipes
import pandapipes.networks
from timing import report

net = pandapipes.networks.schutterwald()
report(21, lambda: pandapipes.pipeflow(net, use_numba=True), lambda: net.res_junction.p_bar.min())
