"""Runs docs/tour.ipynb and stores its outputs there, without timings or progress bars."""

import nbclient
import nbformat
from common import BAR, TOUR

notebook = nbformat.read(TOUR, as_version=4)
nbclient.execute(notebook, record_timing=False, store_widget_state=False)
notebook.metadata.language_info = {"name": "python"}
for cell in notebook.cells:
    if cell.cell_type == "code":
        cell.outputs = [output for output in cell.outputs if BAR not in output.get("data", {})]
nbformat.write(notebook, TOUR)
