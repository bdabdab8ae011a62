# Tunes lambda with irace. The caller searches, as rivals.go describes.
suppressMessages(library(irace))
args <- commandArgs(trailingOnly = TRUE)
budget <- as.numeric(args[4])
answers <- file("stdin", "r")
# What irace prints goes to a sink, which takes stdout() with it.
requests <- file("/dev/stdout", "w", raw = TRUE)

say <- function(line) {
  writeLines(line, requests)
  flush(requests)
}

# irace counts a budget in "time", so with one, a search's time is its cost.
search <- function(experiment, scenario) {
  say(sprintf("search %.4f %s", experiment$configuration[["lambda"]], experiment$instance))
  cost <- as.numeric(readLines(answers, 1))
  if (budget > 0) list(cost = cost, time = cost) else list(cost = cost)
}

parameters <- readParameters(text = sprintf('lambda "" r (0, %s)', args[1]), digits = 4)
# The t-test suits a mean; the default, Friedman's test, would tune the ranks.
scenario <- list(targetRunner = search, instances = as.character(seq_len(as.integer(args[2])) - 1),
                 maxExperiments = if (budget > 0) 0 else 1000, maxTime = budget, seed = as.integer(args[3]),
                 deterministic = TRUE, testType = "t-test", digits = 4, logFile = "")
sink(nullfile())
say(sprintf("best %.4f", irace(scenario, parameters)[1, "lambda"]))
