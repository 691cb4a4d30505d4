"""What the fits of finished runs used, as a share of what the workflow asks a cluster for.

python benchmarks/sizing.py FOLDER...
"""

import json
import sys
from pathlib import Path

import pandas as pd

from nfcce.workflow import resources

rows = []
for folder in map(Path, sys.argv[1:]):
    for path in folder.glob("results/*/*/*/fit.json"):
        dataset, method, k = path.parts[-4:-1]
        record = json.loads(path.read_text())
        used = pd.read_csv(folder / f"logs/{dataset}/{method}-{k}.benchmark.tsv", sep="\t").iloc[0]
        size = resources.read_size(folder / f"results/{dataset}/layers.tsv")
        limit = 0 if record.get("not_run") else sys.maxsize
        need = resources.fitting(
            size, record["method"], record["parameters"] | {"memory_mb": limit}
        )
        seconds = max(used.s, used.cpu_time)
        shares = used.max_rss / need.mem_mb(1), seconds / 60 / need.runtime(1)
        rows.append((record["method"], *shares))

table = pd.DataFrame(rows, columns=["method", "memory", "time"])
print(table.groupby("method").agg(["min", "max"]).round(2), f"\n{len(table)} fits")
