"""The operations of the oracle, paper by paper."""
