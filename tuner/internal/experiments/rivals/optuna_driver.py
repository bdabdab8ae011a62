"""Tunes λ with Optuna's TPE, each trial on all instances. The caller searches, as rivals.go describes."""
import sys

import optuna

w, instances, seed, budget = float(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]), float(sys.argv[4])
spent = 0


def cost(value, position):
    print(f"search {value:.4f} {position}", flush=True)
    return float(input())


def mean_cost(trial):
    global spent
    value = trial.suggest_float("lambda", 0, w)
    total = sum(cost(value, position) for position in range(instances))
    spent += total
    if budget and spent >= budget:
        trial.study.stop()
    return total / instances


optuna.logging.set_verbosity(optuna.logging.WARNING)
study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))
study.optimize(mean_cost, n_trials=None if budget else 50)
print(f"best {study.best_params['lambda']:.4f}", flush=True)
