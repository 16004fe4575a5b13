"""The simulators, behind one harness."""
