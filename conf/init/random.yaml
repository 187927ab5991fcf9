# Uniform in the whole box
_target_: skerry.initializers.uniform.Uniform
