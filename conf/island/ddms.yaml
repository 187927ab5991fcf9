# Four islands of 18·D members
defaults: [lshade, _self_]
N: 4
