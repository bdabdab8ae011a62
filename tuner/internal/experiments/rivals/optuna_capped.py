"""Tunes λ with Optuna's TPE on a small budget, which it never passes. CappedOptuna in rivals.go has the set-up."""
import math
import random
import sys

import optuna

w, instances, seed, budget = float(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]), float(sys.argv[4])
subset = random.Random(seed).sample(range(instances), min(12, instances))
cap = max(budget // 40, 1)
left, best = math.floor(budget), math.inf


def cost(value, position, limit):
    print(f"search {value:.4f} {position} {limit}", flush=True)
    return float(input())


def total_cost(trial):
    global left, best
    value, total = trial.suggest_float("lambda", 0, w), 0
    for step, position in enumerate(subset):
        spent = cost(value, position, min(cap, left, best - total))
        total, left = total + spent, left - spent
        trial.report(total, step)
        if left < 1:
            trial.study.stop()
        if left < 1 or total >= best or trial.should_prune():
            raise optuna.TrialPruned()
    best = total
    return total


optuna.logging.set_verbosity(optuna.logging.WARNING)
study = optuna.create_study(
    sampler=optuna.samplers.TPESampler(seed=seed, n_startup_trials=5),
    pruner=optuna.pruners.MedianPruner(n_startup_trials=2, n_warmup_steps=3),
)
study.enqueue_trial({"lambda": 1 / w**2})
study.optimize(total_cost)
print(f"best {study.best_params['lambda']:.4f}", flush=True)
