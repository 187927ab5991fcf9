# One island of 120 members
defaults: [single, _self_]
M: 120
