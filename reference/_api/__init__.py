"""What stands between a caller and the algorithms. The public names are in `reference` itself.

values          checks the numbers and lists that a caller passes
building        makes problems from files and from Python values
variants        gives a problem its options: open paths, ends, limits
solving         the one way to set up a solve
parameter_file  reads the settings of a solve from an LKH parameter file
runs            keeps the clock and makes the runs
processes       spreads the runs over processes
outcomes        gathers what the runs found into a result
"""
