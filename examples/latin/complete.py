"""Completes a Latin square: one symbol in each cell, and each symbol once in each row and each column."""

import rainbow_matching as rm

SQUARE = ["A...E", ".C...", "...A.", "D.A..", ".A..D"]
SYMBOLS = "ABCDE"

entries = [
    {"row": row, "column": column, "symbol": symbol, "given": True if cell == symbol else None}
    for row, cells in enumerate(SQUARE)
    for column, cell in enumerate(cells)
    for symbol in SYMBOLS
]
once = {("row", "column"): (1, 1), ("row", "symbol"): (1, 1), ("column", "symbol"): (1, 1)}
best = rm.solve(entries, per=once, fixed="given")

if best.status == "infeasible":
    raise SystemExit("The square cannot be completed.")
for row in range(len(SQUARE)):
    print("".join(entry["symbol"] for entry in best.rows if entry["row"] == row))
