# 20·D members on each island, up to 5e6 coordinates in all
defaults: [single, _self_]
M: ${calc:'min(20 * ${dim} * ${island.N}, max(5e6 // ${dim}, 20 * ${island.N}))'}
