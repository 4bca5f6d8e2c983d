"""What the script model says of each letter that it sees."""

TAMIL = "T"
LATIN = "L"
OTHER = "O"
COMMON = "c"  # digits and punctuation
UPSIDE_DOWN = "U"
