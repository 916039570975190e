"""Reads a network and optimises it with HiGHS, once. The result is the objective."""
import logging
import sys
import time

import pypsa

logging.disable(logging.CRITICAL)
start = time.perf_counter()
network = pypsa.Network(sys.argv[1])
network.optimize(solver_name="highs", solver_options={"output_flag": False})
print(time.perf_counter() - start, float(network.objective))
