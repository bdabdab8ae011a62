"""Tunes the C++ example's three values with lambdatune, Optuna and irace, for the same expansions.

Usage: compare.py LAMBDATUNE TOPSPIN FOLDER. It prints Markdown.
"""
import json
import pathlib
import re
import shutil
import statistics
import subprocess
import sys
import time

import optuna

program, solver, folder = (pathlib.Path(word).resolve() for word in sys.argv[1:4])
W, SEEDS, TEST = 1.5, range(401, 406), range(100_000, 101_000)
server = subprocess.Popen([solver], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def expansions(values, instance):
    print(json.dumps({"instance": str(instance), "weight": W, "parameters": values, "limit": None}), file=server.stdin, flush=True)
    return json.loads(server.stdout.readline())["expansions"]


def ours(instances, seed, mode, *flags):
    """Returns the tuned values, the expansions that the trials spent, and the seconds."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    (folder / "list").write_text("".join(f"{i}\n" for i in instances))
    run = lambda *words: subprocess.run([program, *words], cwd=folder, check=True, capture_output=True, text=True)
    began = time.monotonic()
    tuned = run("tune", "--runner", solver, "--runner-mode", mode, "--domain", "topspin", "--instances", "list", "-w", str(W), "--jobs", "1",
                "--seed", str(seed), "--parameter", "tie=low,high", "--parameter", "forward=0.1..0.9", *flags)
    seconds = time.monotonic() - began
    entry = json.loads(run("export", "--format", "json").stdout)["entries"][0]
    spent = float(re.search(r"that spent (\d+)", tuned.stderr)[1])
    return {name: entry[name] for name in ("lambda", "tie", "forward")}, spent, seconds


def by_optuna(instances, seed, budget):
    spent = 0

    def mean(trial):
        nonlocal spent
        values = {"lambda": trial.suggest_float("lambda", 0, W), "tie": trial.suggest_categorical("tie", ["low", "high"]),
                  "forward": trial.suggest_float("forward", 0.1, 0.9)}
        total = 0
        for step, instance in enumerate(instances):
            cost = expansions(values, instance)
            total, spent = total + cost, spent + cost
            trial.report(total, step)
            if spent >= budget:
                trial.study.stop()
            if spent >= budget or trial.should_prune():
                raise optuna.TrialPruned()
        return total / len(instances)

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed, n_startup_trials=5),
                                pruner=optuna.pruners.MedianPruner(n_startup_trials=1, n_warmup_steps=5))
    study.enqueue_trial(DEFAULTS)
    study.optimize(mean)
    return study.best_params, spent


def by_irace(instances, seed, budget):
    script, spent = pathlib.Path(__file__).with_name("irace.R"), 0
    with subprocess.Popen(["Rscript", script, str(W), str(len(instances)), str(seed), str(budget)],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as irace:
        for line in irace.stdout:
            verb, lam, tie, forward, position = line.split()
            values = {"lambda": float(lam), "tie": tie, "forward": float(forward)}
            if verb == "best":
                return values, spent
            cost = expansions(values, instances[int(position)])
            spent += cost
            print(cost, file=irace.stdin, flush=True)
    sys.exit("irace ended with no values")


DEFAULTS = {"lambda": round(1 / W**2, 4), "tie": "low", "forward": 0.5}
rows = {"defaults": [(DEFAULTS, 0)], "lambdatune": [], "Optuna": [], "irace": []}
for seed in SEEDS:
    instances = range(100 * seed, 100 * seed + 100)
    values, spent, _ = ours(instances, seed, "serve")
    rows["lambdatune"].append((values, spent))
    rows["Optuna"].append(by_optuna(instances, seed, spent))
    rows["irace"].append(by_irace(instances, seed, spent))
print("| Tuner | Expansions spent | Mean on the test set | Least | Most |\n|---|--:|--:|--:|--:|")
for name, results in rows.items():
    means = [statistics.mean(expansions(values, i) for i in TEST) for values, _ in results]
    print(f"| {name} | {statistics.mean(r[1] for r in results):.0f} | {statistics.mean(means):.1f} | {min(means):.1f} | {max(means):.1f} |")

times = {"once": [], "serve": []}
for _ in range(3):
    for mode, seconds in times.items():
        seconds.append(ours(range(4), 1, mode, "--trials", "5", "--protocol", "paper")[2])
print("\nFive trials on four instances, medians of 3:", ", ".join(f"{mode} {statistics.median(s):.2f} s" for mode, s in times.items()))
