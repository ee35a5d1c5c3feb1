"""Three running tablets and three NATS servers, of which the leader dies."""

from contextlib import ExitStack

from fieldapp.sync import relay, relay_setting
from support import scene
from support.nats import cluster, eventually


def test_three_processes_converge_though_the_leader_is_killed(tablet, serve, tmp_path):
    def count(each):
        return len(each.ask(lambda state: state.find("worksite")))

    def work():
        for each in tablets:
            scene.worksite(each, at=None)

    with ExitStack() as stack:
        nodes = stack.enter_context(cluster(tmp_path / "nats"))
        url = ",".join(node.url for node in nodes.values())
        others = (stack.enter_context(scene.second_tablet(tablet, tmp_path / n)) for n in "23")
        tablets = [tablet, *others]
        for each in tablets:
            relay_setting.save(each.folder, each.store.path.stem, relay.setting(url))
            serve(each.folder.path)
        work()
        eventually(lambda: all(count(each) == 3 for each in tablets))
        stream = nodes["a"].stream
        assert (stream.config.num_replicas, len(stream.cluster.replicas)) == (3, 2)
        work()
        eventually(lambda: any(count(each) > 4 for each in tablets))
        nodes[stream.cluster.leader].kill()
        work()
        eventually(lambda: all(count(each) == 9 for each in tablets))
        eventually(lambda: len({frozenset(scene.bodies(each)) for each in tablets}) == 1)
        first, second, third = (scene.tables(each.store) for each in tablets)
        assert first == second == third
