# 200 members in all
defaults: [single, _self_]
M: 200
