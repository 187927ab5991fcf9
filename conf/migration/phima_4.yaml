# The same with the best 1.2%, for four islands
defaults: [phima, _self_]
emigrants:
  ratio: 0.012
