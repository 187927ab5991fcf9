# 72·D members in all
defaults: [single, _self_]
M: ${calc:72 * ${dim}}
