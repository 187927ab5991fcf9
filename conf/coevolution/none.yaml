# Optimise all variables together
