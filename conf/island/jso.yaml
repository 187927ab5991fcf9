# 25·√D·ln D members on each island, up to 5e6 coordinates in all
defaults: [single, _self_]
M: ${calc:'min(max(round(25 * sqrt(${dim}) * log(${dim})), 25) * ${island.N}, max(5e6 // ${dim}, 20 * ${island.N}))'}
