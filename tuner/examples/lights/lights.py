#!/usr/bin/env python3
"""WBAE* on Lights Out, as a runner for `lambdatune tune --runner-mode serve`.

Pressing a cell of a 4x4 board toggles it and its neighbours, and all lights must go out.
An instance is a number whose lowest 16 bits say which cells were pressed to scramble the board.
"""
import heapq
import json
import math
import sys

CELLS = [(x, y) for y in range(4) for x in range(4)]
PRESSES = [sum(1 << i for i, (u, v) in enumerate(CELLS) if abs(u - x) + abs(v - y) <= 1) for x, y in CELLS]


def estimate(a, b):
    """A press changes five lights at most, so this is consistent."""
    return math.ceil(bin(a ^ b).count("1") / 5)


def wbae(start, goal, weight, lam, limit):
    ends, g, closed, queues = (start, goal), ({}, {}), (set(), set()), ([], [])
    best, expansions = math.inf, 0

    def reach(side, state, cost):
        nonlocal best
        if state in closed[side] or cost >= g[side].get(state, math.inf):
            return
        g[side][state] = cost
        best = min(best, cost + g[1 - side].get(state, math.inf))
        error = cost - estimate(state, ends[side])
        priority = cost + weight * estimate(state, ends[1 - side]) + lam * error
        heapq.heappush(queues[side], (priority, -cost, state))

    def lowest(side):
        while queues[side] and queues[side][0][2] in closed[side]:
            heapq.heappop(queues[side])
        return queues[side][0][0] if queues[side] else math.inf

    reach(0, start, 0)
    reach(1, goal, 0)
    while 2 * best > lowest(0) + lowest(1):
        if limit is not None and expansions >= limit:
            return {"expansions": expansions, "status": "stopped"}
        side = expansions % 2
        state = heapq.heappop(queues[side])[2]
        closed[side].add(state)
        expansions += 1
        for press in PRESSES:
            reach(side, state ^ press, g[side][state] + 1)
    return {"expansions": expansions, "cost": best}


def scrambled(number):
    board = 0
    for i, press in enumerate(PRESSES):
        if number >> i & 1:
            board ^= press
    return board


for line in sys.stdin:
    request = json.loads(line)
    start = scrambled(int(request["instance"]))
    answer = wbae(start, 0, request["weight"], request["parameters"]["lambda"], request["limit"])
    print(json.dumps(answer), flush=True)  # lambdatune waits for the line
