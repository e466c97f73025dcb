"""What every algorithm stands on: problems, costs, results, the generator, budgets, events."""
