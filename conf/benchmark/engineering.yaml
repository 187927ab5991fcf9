# Seven design problems, with constraints and discrete variables
_target_: skerry.problems.engineering.Design
functions:
  pressure_vessel:
    formula: skerry.problems.engineering.pressure_vessel
    optimum: 6059.714335
    variables:
      shell: &plates
        values: [
          0.0625, 0.125, 0.1875, 0.25, 0.3125, 0.375, 0.4375, 0.5, 0.5625, 0.625, 0.6875,
          0.75, 0.8125, 0.875, 0.9375, 1, 1.0625, 1.125, 1.1875, 1.25, 1.3125, 1.375,
          1.4375, 1.5, 1.5625, 1.625, 1.6875, 1.75, 1.8125, 1.875, 1.9375, 2, 2.0625,
          2.125, 2.1875, 2.25, 2.3125, 2.375, 2.4375, 2.5, 2.5625, 2.625, 2.6875, 2.75,
          2.8125, 2.875, 2.9375, 3, 3.0625, 3.125, 3.1875, 3.25, 3.3125, 3.375, 3.4375,
          3.5, 3.5625, 3.625, 3.6875, 3.75, 3.8125, 3.875, 3.9375, 4, 4.0625, 4.125,
          4.1875, 4.25, 4.3125, 4.375, 4.4375, 4.5, 4.5625, 4.625, 4.6875, 4.75, 4.8125,
          4.875, 4.9375, 5, 5.0625, 5.125, 5.1875, 5.25, 5.3125, 5.375, 5.4375, 5.5,
          5.5625, 5.625, 5.6875, 5.75, 5.8125, 5.875, 5.9375, 6, 6.0625, 6.125, 6.1875
        ]
      head: *plates
      radius: {lower: 10, upper: 200}
      length: {lower: 10, upper: 200}
  spring:
    formula: skerry.problems.engineering.spring
    optimum: 0.012665232788
    variables:
      wire: {lower: 0.05, upper: 2}
      coil: {lower: 0.25, upper: 1.3}
      turns: {lower: 2, upper: 15}
  welded_beam:
    formula: skerry.problems.engineering.welded_beam
    optimum: 1.7248523086
    variables:
      weld: {lower: 0.1, upper: 2}
      length: {lower: 0.1, upper: 10}
      height: {lower: 0.1, upper: 10}
      thickness: {lower: 0.1, upper: 2}
  speed_reducer:
    formula: skerry.problems.engineering.speed_reducer
    optimum: 2994.471066146
    variables:
      width: {lower: 2.6, upper: 3.6}
      module: {lower: 0.7, upper: 0.8}
      teeth: {lower: 17, upper: 28, integer: true}
      length_1: {lower: 7.3, upper: 8.3}
      length_2: {lower: 7.3, upper: 8.3}
      diameter_1: {lower: 2.9, upper: 3.9}
      diameter_2: {lower: 5, upper: 5.5}
  three_bar_truss:
    formula: skerry.problems.engineering.three_bar_truss
    optimum: 263.895843376
    variables:
      outer: {lower: 0, upper: 1}
      middle: {lower: 0, upper: 1}
  gear_train:
    formula: skerry.problems.engineering.gear_train
    optimum: 2.700857148e-12
    variables:
      driver_1: &teeth {lower: 12, upper: 60, integer: true}
      driver_2: *teeth
      follower_1: *teeth
      follower_2: *teeth
  cantilever:
    formula: skerry.problems.engineering.cantilever
    optimum: 1.3399563606
    variables:
      side_1: &side {lower: 0.01, upper: 100}
      side_2: *side
      side_3: *side
      side_4: *side
      side_5: *side
