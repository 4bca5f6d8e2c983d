"""`python -m vaasi`."""

from vaasi.cli import main

main()
