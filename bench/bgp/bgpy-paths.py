"""bgpy-paths.py AS-REL2.txt ATTACKER VICTIM ATTACK:POLICY...

Runs an installed BGPy on a local graph, and prints a line of JSON for each hijack: each AS's path, and its outcome.
The victim and every AS whose number is a multiple of 5 adopt the policy.
"""

import json
import sys
from pathlib import Path

from bgpy import simulation_engine, simulation_framework
from bgpy.as_graphs import CAIDAASGraphConstructor
from bgpy.shared.enums import Plane
from frozendict import frozendict


class LocalFile:
    """Stands in for BGPy's collector, which would download a graph."""

    def run(self):
        return Path(sys.argv[1])


attacker, victim = int(sys.argv[2]), int(sys.argv[3])
graph = CAIDAASGraphConstructor(ASGraphCollectorCls=LocalFile).run()
engine = simulation_engine.SimulationEngine(graph)
adopters = [each.asn for each in graph if each.asn != attacker and (each.asn % 5 == 0 or each.asn == victim)]

for attack, policy in (argument.split(":") for argument in sys.argv[4:]):
    config = simulation_framework.ScenarioConfig(
        ScenarioCls=getattr(simulation_framework, attack),
        AdoptPolicyCls=getattr(simulation_engine, policy),
        override_attacker_asns=frozenset({attacker}),
        override_victim_asns=frozenset({victim}),
        override_adopting_asns=frozenset(adopters),
    )
    scenario = config.ScenarioCls(scenario_config=config, engine=engine)
    scenario.setup_engine(engine)
    engine.run(propagation_round=0, scenario=scenario)
    analyzer = simulation_framework.ASGraphAnalyzer(engine=engine, scenario=scenario)
    routes = [
        [str(each.asn), prefix, [str(asn) for asn in route.as_path[1:]]]
        for each in graph
        for prefix, route in each.policy.local_rib.items()
    ]
    linked = [str(each.asn) for each in graph if each.neighbors]
    print(json.dumps({"linked": linked, "routes": routes, "outcomes": analyzer.analyze()[Plane.DATA.value]}))
