# Tunes lambda with irace on a small budget, which it never passes. CappedIrace in rivals.go has the set-up.
suppressMessages(library(irace))
args <- commandArgs(trailingOnly = TRUE)
w <- as.numeric(args[1])
budget <- floor(as.numeric(args[4]))
cap <- max(budget %/% 40, 1)
left <- budget
costs <- list() # by lambda, and then by instance
answers <- file("stdin", "r")
# What irace prints goes to a sink, which takes stdout() with it.
requests <- file("/dev/stdout", "w", raw = TRUE)

say <- function(line) {
  writeLines(line, requests)
  flush(requests)
}

# irace only plans for its budget, so the search that meets the end of it stops the race.
search <- function(experiment, scenario) {
  lambda <- sprintf("%.4f", experiment$configuration[["lambda"]])
  bound <- max(ceiling(min(experiment$bound, cap)), 1)
  say(sprintf("search %s %s %.0f", lambda, experiment$instance, min(bound, left)))
  cost <- as.numeric(readLines(answers, 1))
  left <<- left - cost
  if (left < 1) invokeRestart("spent")
  # Like irace, count a search that met its bound as one that met the cap.
  costs[[lambda]] <<- c(costs[[lambda]], setNames(if (cost < bound) cost else cap, experiment$instance))
  list(cost = cost, time = cost)
}

# The leader of a stopped race is the best of those that have come furthest, on the instances that they share.
leader <- function() {
  furthest <- costs[lengths(costs) >= max(lengths(costs)) - 1]
  shared <- Reduce(intersect, lapply(furthest, names))
  as.numeric(names(which.min(sapply(furthest, function(own) sum(own[shared])))))
}

parameters <- readParameters(text = sprintf('lambda "" r (0, %s)', args[1]), digits = 4)
scenario <- list(targetRunner = search, instances = as.character(seq_len(as.integer(args[2])) - 1),
                 maxTime = budget, capping = TRUE, boundMax = cap, seed = as.integer(args[3]),
                 initConfigurations = data.frame(lambda = round(1 / w^2, 4)),
                 deterministic = TRUE, testType = "t-test", digits = 4, logFile = "")
sink(nullfile())
say(sprintf("best %.4f", withRestarts(irace(scenario, parameters)[1, "lambda"], spent = leader)))
