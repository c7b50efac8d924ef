# Every run's seed follows from this one, its instance and its number.
seed: 1

# Where the runs are done. Neither changes a result, so no stage depends on them.
jobs: null # runs at a time; null is one for each core
scheduler: null # a Dask scheduler for the experiments, such as tcp://127.0.0.1:8786

# An instance is a bundled name, or the path of your own file from this folder.
experiment1:
  instances: [eil51, berlin52, st70, eil76, pr76, kroA100]
  bees: 15
  cycles: 10n # ten for each city
  runs: 100

experiment2:
  instances: [eil51, berlin52, eil76, kroA100, kroB100, ch150, kroB200, lin318]
  bees: 50
  cycles: 2000
  runs: 100

alpha: 0.05 # the level of every test and interval
resamples: 10000 # for the bootstrap
margin: 0.5 # for equivalence, in percentage points of error

# Other readings and ablations of experiment 1, and the view inside experiment 2.
variants:
  runs: 30
  limits: [20, 100]
  collapse_runs: 10

# Our extension.
tuned:
  instances: [eil51, berlin52, st70, eil76, pr76, kroA100, kroB100, ch150, kroB200, lin318]
  bees: 50
  cycles: 2000
  runs: 100
  ablation:
    instances: [pr1002, u1060, d1291, fl1577]
    cycles: 300
    runs: 10
