"""bgpy-trials.py AS-REL2.txt TRIALS ATTACK:POLICY:PERCENT...

Times an installed BGPy on a local graph. For each study it prints a line of JSON: the CPU seconds of each trial, which
draws its ASes, sets up the engine, propagates (twice for a leak), and traces the outcomes.
"""

import json
import random
import resource
import sys
import time
from pathlib import Path

from bgpy import simulation_engine, simulation_framework
from bgpy.as_graphs import CAIDAASGraphConstructor


class LocalFile:
    """Stands in for BGPy's collector, which would download a graph."""

    def run(self):
        return Path(sys.argv[1])


random.seed(1)
engine = simulation_engine.SimulationEngine(CAIDAASGraphConstructor(ASGraphCollectorCls=LocalFile).run())

for attack, policy, percent in (argument.split(":") for argument in sys.argv[3:]):
    config = simulation_framework.ScenarioConfig(
        ScenarioCls=getattr(simulation_framework, attack), AdoptPolicyCls=getattr(simulation_engine, policy)
    )
    seconds = []
    for _ in range(int(sys.argv[2])):
        start = time.process_time()
        scenario = config.ScenarioCls(scenario_config=config, percent_adoption=int(percent) / 100, engine=engine)
        scenario.setup_engine(engine)
        for number in range(config.propagation_rounds):
            engine.run(propagation_round=number, scenario=scenario)
            scenario.post_propagation_hook(engine, int(percent) / 100, 0, number)
        simulation_framework.ASGraphAnalyzer(engine=engine, scenario=scenario).analyze()
        seconds.append(time.process_time() - start)
    print(json.dumps({"seconds": seconds, "peakMiB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024}))
