"""brightness.py [PICTURES]: mean levels of CIFAR-10's pictures, or else of Fashion-MNIST."""

import json
import sys
from pathlib import Path

import numpy as np
from PIL import Image
from sets import load_fashion

if len(sys.argv) > 1:
    paths = sorted(Path(sys.argv[1], "train").glob("*/*"))
    levels = {"train": [np.asarray(Image.open(path)).mean() for path in paths]}
else:
    parts = {"train": "train", "test": "t10k"}
    levels = {split: load_fashion(part)[0].mean((1, 2)).tolist() for split, part in parts.items()}
print(json.dumps(levels))
