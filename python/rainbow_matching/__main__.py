"""`python -m rainbow_matching` is the program `rainbow`."""

from ._program import main

main()
