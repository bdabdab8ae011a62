# Tunes the example's three values with irace, and asks compare.py for each search.
suppressMessages(library(irace))
args <- commandArgs(trailingOnly = TRUE)
answers <- file("stdin", "r")
requests <- file("/dev/stdout", "w", raw = TRUE) # the sink below takes stdout() with it

say <- function(verb, values, position) {
  writeLines(paste(verb, values[["lambda"]], values[["tie"]], values[["forward"]], position), requests)
  flush(requests)
}

# irace counts a budget in "time", so a search's time is its expansions.
search <- function(experiment, scenario) {
  say("search", experiment$configuration, experiment$instance)
  cost <- as.numeric(readLines(answers, 1))
  list(cost = cost, time = cost)
}

ranges <- sprintf('lambda "" r (0, %s)\ntie "" c (low, high)\nforward "" r (0.1, 0.9)', args[1])
scenario <- list(targetRunner = search, instances = as.character(seq_len(as.integer(args[2])) - 1), maxExperiments = 0,
                 maxTime = as.numeric(args[4]), seed = as.integer(args[3]), deterministic = TRUE, testType = "t-test",
                 digits = 4, logFile = "")
sink(nullfile())
say("best", irace(scenario, readParameters(text = ranges, digits = 4))[1, ], 0)
