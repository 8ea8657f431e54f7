"""What a run is measured against: pandas reads the workbook, and writes only the five tables.

The tables come ready-made in a pickle, so the script is not charged for any projecting.
"""

import sys

import pandas as pd

assumptions, tables, output = sys.argv[1:]
pd.read_excel(assumptions, sheet_name=None, header=None)
with pd.ExcelWriter(output, engine="xlsxwriter") as writer:
    for name, table in pd.read_pickle(tables).items():
        table.to_excel(writer, sheet_name=name, index=False)
