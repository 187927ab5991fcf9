# As many uniform points as kmeans would leave
defaults: [kmeans, _self_]
centres: false
