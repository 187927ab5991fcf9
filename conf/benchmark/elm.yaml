# The hidden layer of an Extreme Learning Machine, to be maximised (extra: elm)
_target_: skerry.problems.elm.BreastCancerElm
functions:
  breast_cancer:
    hidden: 110
    held_out: 0
