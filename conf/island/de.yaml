# 100 members on each island
defaults: [single, _self_]
M: ${calc:100 * ${island.N}}
