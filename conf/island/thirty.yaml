# 30 members on each island
defaults: [single, _self_]
M: ${calc:30 * ${island.N}}
