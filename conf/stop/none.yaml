# Run until the budget is spent
