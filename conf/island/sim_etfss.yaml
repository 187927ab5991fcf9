# Five islands, with 120 members in all
defaults: [single, _self_]
N: 5
M: 120
