"""A solver of your own, as a sweep runs it: this one takes the heaviest edge that still fits, again and again."""

import csv
import json
import sys
import time

with open(sys.argv[1], newline="") as file:
    edges = [(row["u"], row["v"], row["color"], int(row.get("weight", 1))) for row in csv.DictReader(file)]

start = time.perf_counter()
vertices: set[str] = set()
colors: set[str] = set()
chosen = []
for u, v, color, weight in sorted(edges, key=lambda edge: -edge[3]):
    if u != v and u not in vertices and v not in vertices and color not in colors:
        vertices |= {u, v}
        colors.add(color)
        chosen.append((u, v, color, weight))
seconds = time.perf_counter() - start

result = {
    "status": "feasible",  # An exact solver says "optimal", or "limit" with a "bound".
    "value": sum(edge[3] for edge in chosen),
    "matching": [dict(zip(("u", "v", "color", "weight"), edge, strict=True)) for edge in chosen],
    "stats": {"counters": {"nodes": len(edges)}, "seconds": {"solver": seconds}},
}
print(json.dumps(result))
