"""The frame store, which every source writes by address and every scan reads."""
