"""The lessons of the multi-objective papers, in which a solution stands beside the front."""
