# Tunes lambda with irace in 1,000 searches by `lambdatune solve`.
# Arguments: seed, W, the instance file, then the solve command.
# Prints lambda* and the expansions spent.
suppressMessages(library(irace))
args <- commandArgs(trailingOnly = TRUE)
spent <- 0

solve <- function(instance, lambdas) {
  flags <- c("--instances", "/dev/stdin", "--lambda", paste(unique(lambdas), collapse = ","))
  output <- system2(args[4], shQuote(c(args[-(1:4)], flags)), input = instance, stdout = TRUE)
  read.csv(text = output)$expansions[match(lambdas, unique(lambdas))]
}

# A step of a race is one process, not one per configuration: starting it costs more than most searches.
run_step <- function(experiments, ...) {
  instances <- sapply(experiments, function(e) e$instance)
  lambdas <- sapply(experiments, function(e) sprintf("%.4f", e$configuration[["lambda"]]))
  costs <- numeric(length(experiments))
  for (instance in unique(instances)) {
    costs[instances == instance] <- solve(instance, lambdas[instances == instance])
  }
  spent <<- spent + sum(costs)
  lapply(costs, function(cost) list(cost = cost, time = NA))
}

parameters <- readParameters(text = sprintf('lambda "" r (0, %s)', args[2]), digits = 4)
# The t-test suits a mean; the default, Friedman's test, would tune the ranks.
scenario <- list(targetRunner = stop, targetRunnerParallel = run_step, instances = readLines(args[3]),
                 maxExperiments = 1000, seed = as.integer(args[1]),
                 deterministic = TRUE, testType = "t-test", digits = 4, logFile = "")
invisible(capture.output(elites <- irace(scenario, parameters)))
cat(sprintf("%.4f %.0f\n", elites[1, "lambda"], spent))
