"""Solvers from PyPI as functions for crosscheck.py. docs/other-solvers.md has the findings.

Each function imports its own package, so an interpreter needs only the one that is checked.
"""

from itertools import permutations


def elkai_matrix(matrix):
    import elkai

    return elkai.DistanceMatrix(matrix).solve_tsp()


def elkai_points(points):
    import elkai

    cities = {str(node): tuple(point) for node, point in enumerate(points)}
    return [int(name) for name in elkai.Coordinates2D(cities).solve_tsp()]


def fast_tsp_find_tour(matrix):
    import fast_tsp

    tour = fast_tsp.find_tour(matrix, duration_seconds=0.02)
    return tour, fast_tsp.compute_cost(tour, matrix)


def fast_tsp_exact(matrix):
    import fast_tsp

    tour = fast_tsp.solve_tsp_exact(matrix)
    return tour, fast_tsp.compute_cost(tour, matrix)


def _python_tsp(name):
    def solve(matrix):
        import numpy
        from python_tsp import exact, heuristics

        module = exact if hasattr(exact, name) else heuristics
        return getattr(module, name)(numpy.array(matrix))

    return solve


python_tsp_brute_force = _python_tsp("solve_tsp_brute_force")
python_tsp_dynamic_programming = _python_tsp("solve_tsp_dynamic_programming")
python_tsp_branch_and_bound = _python_tsp("solve_tsp_branch_and_bound")
python_tsp_local_search = _python_tsp("solve_tsp_local_search")
python_tsp_simulated_annealing = _python_tsp("solve_tsp_simulated_annealing")
python_tsp_lin_kernighan = _python_tsp("solve_tsp_lin_kernighan")
python_tsp_record_to_record = _python_tsp("solve_tsp_record_to_record")


def _networkx(name, directed=False, **options):
    def solve(matrix):
        import networkx

        # Edge by edge, since from_numpy_array would leave out the edges that cost 0.
        graph = networkx.DiGraph() if directed else networkx.Graph()
        graph.add_nodes_from(range(len(matrix)))
        for i, j in permutations(range(len(matrix)), 2):
            graph.add_edge(i, j, weight=matrix[i][j])
        return getattr(networkx.approximation, name)(graph, **options)

    return solve


networkx_christofides = _networkx("christofides")
networkx_greedy = _networkx("greedy_tsp")
networkx_annealing = _networkx("simulated_annealing_tsp", init_cycle="greedy", seed=1)
networkx_threshold = _networkx("threshold_accepting_tsp", init_cycle="greedy", seed=1)
networkx_asadpour = _networkx("asadpour_atsp", directed=True, seed=1)
networkx_salesman = _networkx("traveling_salesman_problem")


def ortools_routing(matrix):
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    manager = pywrapcp.RoutingIndexManager(len(matrix), 1, 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(matrix))
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    solution = model.SolveWithParameters(parameters)
    if solution is None:
        raise RuntimeError(routing_enums_pb2.RoutingSearchStatus.Value.Name(model.status()))
    tour = []
    index = model.Start(0)
    while not model.IsEnd(index):
        tour.append(manager.IndexToNode(index))
        index = solution.Value(model.NextVar(index))
    return tour, solution.ObjectiveValue()


def ortools_circuit(matrix):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    used = {arc: model.new_bool_var(str(arc)) for arc in permutations(range(len(matrix)), 2)}
    model.add_circuit([(i, j, literal) for (i, j), literal in used.items()])
    cost = sum(matrix[i][j] * literal for (i, j), literal in used.items())
    model.minimize(cost)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    if status != cp_model.OPTIMAL:
        raise RuntimeError(solver.status_name(status))
    successor = {i: j for (i, j), literal in used.items() if solver.value(literal)}
    tour = [0]
    while successor[tour[-1]] != 0:
        tour.append(successor[tour[-1]])
    return tour, solver.value(cost)  # objective_value is a float, and so inexact beyond 2^53
