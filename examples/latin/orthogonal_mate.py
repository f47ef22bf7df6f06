"""Finds an orthogonal mate: a second Latin square that, laid over the first, shows each pair of symbols once."""

import rainbow_matching as rm

SQUARE = ["ABCDE", "BCDEA", "CDEAB", "DEABC", "EABCD"]
SYMBOLS = "abcde"

entries = [
    {"row": row, "column": column, "first": cell, "symbol": symbol}
    for row, cells in enumerate(SQUARE)
    for column, cell in enumerate(cells)
    for symbol in SYMBOLS
]
pairs = [("row", "column"), ("row", "symbol"), ("column", "symbol"), ("first", "symbol")]
best = rm.solve(entries, per={pair: (1, 1) for pair in pairs})

if best.status == "infeasible":
    raise SystemExit("The square has no orthogonal mate.")
for row in range(len(SQUARE)):
    print("".join(entry["symbol"] for entry in best.rows if entry["row"] == row))
