"""Nothing that was released breaks. Each COMMIT.json was recorded from that commit's own code."""

import pytest

from tests.released import interface
from tests.released.releases import RELEASES, lost, lost_keys


def each(section):
    cases = [case for release in RELEASES for case in release[section].items()]
    return pytest.mark.parametrize(("name", "released"), cases, ids=[name for name, _ in cases])


@pytest.fixture(scope="module")
def names():
    return interface.names()


@each("names")
def test_a_public_name_keeps_its_arguments_and_any_new_one_is_optional(name, released, names):
    def by_position(arguments):
        return [x for x in arguments if not x.startswith("*")]

    assert by_position(names[name])[: len(by_position(released))] == by_position(released)
    assert set(released) <= set(names[name])
    assert all("=" in x for x in set(names[name]) - set(released))


@pytest.mark.parametrize("release", RELEASES)
def test_components_keep_their_ports(release):
    assert lost(release["components"], interface.components()) == []


@each("commands")
def test_a_command_keeps_its_flags_and_any_new_one_is_optional(name, released):
    now = interface.commands()[name]
    assert lost(released, now) == []
    assert not [flag for flag in now.keys() - released.keys() if now[flag]["required"]]


@each("parts")
def test_a_part_keeps_its_parameters(name, released):
    assert lost(released, interface.part_names()[name]) == []


@each("part_ports")
def test_a_part_keeps_its_ports_in_their_order(name, released):
    assert interface.part_ports(name) == released


@each("files")
def test_a_file_keeps_its_meaning_its_ports_and_its_refresh_rate(name, released):
    now = interface.wall_file(name)
    assert now["refresh_hz"] >= released["refresh_hz"]
    assert lost(released | {"refresh_hz": now["refresh_hz"]}, now) == []


def test_a_simulations_report_keeps_its_keys():
    assert lost_keys("sim", interface.simulation_keys()) == []


def test_a_loss_is_noticed_and_a_gain_is_not():
    assert lost({"a": {"b": 1, "c": 2}, "d": [1]}, {"a": {"b": 2}, "d": [1], "e": 0}) == [
        "/a/b was 1, and is 2",
        "/a/c is gone",
    ]
