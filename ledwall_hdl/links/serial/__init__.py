"""Adalight, Awa and TPM2, over a serial line."""
