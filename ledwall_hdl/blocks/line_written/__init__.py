"""The blocks of UA 52758 and its kin, which write whole codes into cells a line at a time."""
