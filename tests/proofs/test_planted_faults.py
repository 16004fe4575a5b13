"""A proof is worth something only if it can fail. `make prove` runs them without faults."""

import importlib
import inspect

import pytest

from tests.proofs.catalogue import PROOFS
from tests.proofs.prover import run

FAULTS = {
    f"{name} {number}: {fault[0]}": (proof, fault)
    for name, proof in PROOFS.items()
    for number, fault in enumerate(proof.faults, 1)
}


def plant(monkeypatch, module_name, text, faulty):
    """Swap the code of a module's functions and methods for that of an edited copy."""
    module = importlib.import_module(f"ledwall_hdl.{module_name}")
    source = inspect.getsource(module)
    assert source.count(text) == 1
    edited = {"__name__": module.__name__, "__package__": module.__package__}
    exec(source.replace(text, faulty), edited)
    for name, item in vars(module).items():
        if getattr(item, "__module__", None) == module.__name__:
            pairs = [(item, edited[name])]
            if inspect.isclass(item):
                pairs = [
                    (method, vars(edited[name]).get(key)) for key, method in vars(item).items()
                ]
            for old, new in pairs:
                if inspect.isfunction(old):
                    monkeypatch.setattr(old, "__code__", new.__code__)


@pytest.mark.long
@pytest.mark.parametrize(("proof", "fault"), FAULTS.values(), ids=FAULTS)
def test_proof_finds_a_trace_from_reset_to_the_fault(proof, fault, monkeypatch, tmp_path):
    plant(monkeypatch, *fault)
    status, log = run(proof.trace_bench(), "bmc", proof.reach, tmp_path)
    assert status == "FAIL", log


def test_every_proof_has_a_fault():
    assert all(proof.faults for proof in PROOFS.values())
