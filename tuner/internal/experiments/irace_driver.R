# Tunes lambda with irace in 1,000 runs of `lambdatune solve`.
# Arguments: seed, W, the instance file, then the solve command.
# Prints lambda* and the expansions spent.
suppressMessages(library(irace))
args <- commandArgs(trailingOnly = TRUE)
spent <- 0

run <- function(experiment, scenario) {
  lambda <- sprintf("%.4f", experiment$configuration[["lambda"]])
  output <- system2(args[4], shQuote(c(args[-(1:4)], "--instances", "/dev/stdin", "--lambda", lambda)),
                    input = experiment$instance, stdout = TRUE)
  fields <- strsplit(output, ",")
  expansions <- as.numeric(fields[[2]][fields[[1]] == "expansions"])
  spent <<- spent + expansions
  list(cost = expansions)
}

parameters <- readParameters(text = sprintf('lambda "" r (0, %s)', args[2]), digits = 4)
# The t-test suits a mean; the default, Friedman's test, would tune the ranks.
scenario <- list(targetRunner = run, instances = readLines(args[3]), maxExperiments = 1000, seed = as.integer(args[1]),
                 deterministic = TRUE, testType = "t-test", digits = 4, logFile = "")
invisible(capture.output(elites <- irace(scenario, parameters)))
cat(sprintf("%.4f %.0f\n", elites[1, "lambda"], spent))
