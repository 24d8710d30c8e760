"""What someone does who has installed only the wheel. It prints what came of it, as JSON."""

import contextlib
import io
import json
import re
import shutil
import urllib.request

import numpy as np

import winnow_coresets as winnow

random = np.random.default_rng(0)
truth = np.arange(600) % 3
x = random.normal(size=(600, 8)) + 8 * np.eye(8)[truth]
y = truth.copy()
y[:12] = (y[:12] + 1) % 3

with winnow.Recorder("run", rows=600) as recorder:
    for epoch in range(5):
        recorder.log(epoch, np.arange(600), logits=x[:, :3] * (epoch + 1) / 5, labels=y)

with winnow.open(x, labels=y) as data, contextlib.redirect_stdout(io.StringIO()) as printed:
    selection = data.select("auto", budget="10%", dynamics=recorder)
    findings = data.audit()
    data.show()
    [address] = re.findall(r"http://127\S+", printed.getvalue())
    page = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address).read()

outcome = {
    "node": shutil.which("node"),
    "kept": len(selection.indices),
    "signalSource": selection.signal_source,
    "wrongLabels": sorted(findings["row"][findings["issue"] == "label"].tolist()),
    "page": page.decode(),
}
print(json.dumps(outcome))
