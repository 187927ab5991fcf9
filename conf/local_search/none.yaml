# No local search
