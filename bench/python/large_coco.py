"""large_coco.py FOLDER: writes a dataset as large as COCO's train2017; prints its JSON's path."""

import json
import os
import random
import sys
from pathlib import Path

from PIL import Image

PICTURES, BOXES, CLASSES = 118_000, 860_000, 80
LINKS_TO_ONE_FILE = 1000

folder, draw = Path(sys.argv[1]), random.Random(0)
for name in ("train2017", "annotations"):
    (folder / name).mkdir(parents=True)
names = [f"{number:012}.jpg" for number in range(PICTURES)]
for number, name in enumerate(names):
    if number % LINKS_TO_ONE_FILE == 0:
        original = folder / "train2017" / name
        Image.new("RGB", (640, 480), draw.randrange(2**24)).save(original)
    else:
        os.link(original, folder / "train2017" / name)

images = [
    {"file_name": name, "height": 480, "width": 640, "id": at} for at, name in enumerate(names)
]
categories = [{"id": at, "name": f"class {at}"} for at in range(CLASSES)]
outlines = [json.dumps([[draw.randrange(48_000) / 100 for _ in range(52)]]) for _ in range(1000)]
path = folder / "annotations" / "instances_train2017.json"
with path.open("w") as file:
    file.write(f'{{"images": {json.dumps(images)}, "annotations": [')
    for at in range(BOXES):
        box = [1 + draw.randrange(23_000) / 100 for _ in range(4)]
        file.write(
            f'{", " if at else ""}{{"segmentation": {outlines[at % 1000]}, "iscrowd": 0, '
            f'"image_id": {draw.randrange(PICTURES)}, "bbox": {box}, '
            f'"category_id": {draw.randrange(CLASSES)}, "id": {at}}}'
        )
    file.write(f'], "categories": {json.dumps(categories)}}}')
print(json.dumps(str(path)))
