"""Print constraints.txt from the installation report that pip writes to standard input."""

import json
import sys

packages = [each["metadata"] for each in json.load(sys.stdin)["install"]]
# A local version, such as torch's "+cpu", exists on one index only. The bare version matches it.
pins = [
    f"{package['name'].lower().replace('_', '-')}=={package['version'].partition('+')[0]}"
    for package in packages
    if package["name"] != "vaasi"
]
print("# The versions that the Makefile and CI install. Renew them with `make constraints`.")
print("\n".join(sorted(pins)))
