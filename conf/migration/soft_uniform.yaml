# Members move to any other island with equal chances
defaults: [soft, _self_]
destination: uniform
