"""One file for each thing that a user asks for. The command line and Python share them."""
