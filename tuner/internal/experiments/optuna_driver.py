"""Tunes λ by the paper's protocol with Optuna, through `lambdatune solve`.

Arguments: seed, W, the instance file, then the solve command.
Prints λ* and the expansions spent.
"""
import csv
import subprocess
import sys

import optuna

seed, w, instances, solve = int(sys.argv[1]), float(sys.argv[2]), sys.argv[3], sys.argv[4:]
spent = 0


def mean_expansions(trial):
    global spent
    value = f"{trial.suggest_float('lambda', 0, w):.4f}"
    output = subprocess.check_output(solve + ["--instances", instances, "--lambda", value], text=True)
    expansions = [int(row["expansions"]) for row in csv.DictReader(output.splitlines())]
    spent += sum(expansions)
    return sum(expansions) / len(expansions)


optuna.logging.set_verbosity(optuna.logging.WARNING)
study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))
study.optimize(mean_expansions, n_trials=50)
print(f"{study.best_params['lambda']:.4f}", spent)
