"""What the script model says of each letter that it sees."""

TAMIL = "T"
LATIN = "L"
NEIGHBOURS = {"Deva": "D", "Sinh": "S", "Mlym": "M", "Telu": "E", "Knda": "K"}
OTHER = "O"  # in none of these scripts
COMMON = "c"  # digits and punctuation
UPSIDE_DOWN = "U"
