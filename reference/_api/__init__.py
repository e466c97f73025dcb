"""What stands between a caller and the algorithms. The public names are in `reference` itself.

The library, the `solve` command and the experiments all solve in the same two steps:
`planning.make_plan` checks what is asked for, and `runs.run_plan` carries it out.

    values          checks the numbers, lists and paths that a caller passes
    callbacks       checks the functions that a caller passes
    table_options   checks what a caller says about a table
    building        makes problems from files, matrices and points
    graphs          makes them from graphs
    frames          finds points and matrices in data frames
    nodes           adds the names, clusters, scores and fixed edges
    combining       makes several problems the objectives of one
    variants        gives a problem its options: an open path, its ends, a length limit
    planning        checks the settings of a solve, and makes a plan of them
    parameter_file  reads such settings from an LKH parameter file
    runs            keeps the clock, and carries out a plan
    scheduling      makes its runs, here or in workers
    outcomes        gathers what the runs found into a result
    dead_ends       names the node that keeps a problem from having a tour
    reporting       tells the caller's listener how the search is going
    solving         the public `solve`
    many            the public `solve_many`
    plotting        the public `plot`

The solves and the experiments share their worker processes.

    ordering        works through any number of items, and keeps their values in order
    processes       spreads items of work over workers
    launching       starts a worker, as a fork or as a new interpreter
    packing         turns the work into bytes for a new interpreter
    serving         is what a worker does
    errors          names what can go wrong with workers

CPython may hand a search over to PyPy.

    _interpreters   checks which interpreter is asked for, and guesses how long a plan takes
    _handover       decides, sends the plan, and calls the caller's functions
    _pypy           finds a PyPy, starts it, and keeps it warm
    _guest          is the program with which that PyPy starts
    _abroad         is the solve as that PyPy sees it
"""
