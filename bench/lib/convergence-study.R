future::plan("multisession", workers = 2)
set.seed(1)
time <- system.time(study <- convergence_study(control = graphon_control(threads = 1)))
future::plan("sequential")
