# 4 + 3 ln D members on each island
defaults: [single, _self_]
M: ${calc:'(4 + floor(3 * log(${dim}))) * ${island.N}'}
