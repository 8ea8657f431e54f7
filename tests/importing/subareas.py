"""The stand-in's Umeå in two sub-areas, as CSV: `python -m tests.importing.subareas LAST_YEAR`."""

import sys

import numpy as np

from tests.importing.country import YEARS, counts

if __name__ == "__main__":
    print("område;år;ålder;kön;folkmängd")
    for year in range(int(sys.argv[1]) - 5, int(sys.argv[1]) + 1):
        persons = counts("2480")["population"][YEARS.index(year)].sum(axis=0)
        for area, part in (("Norr", persons // 3), ("Söder", persons - persons // 3)):
            for (sex, age), count in np.ndenumerate(part):
                print(area, year, age, ("män", "kvinnor")[sex], count, sep=";")
