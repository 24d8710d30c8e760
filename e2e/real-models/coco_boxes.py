"""coco_boxes.py FILE PICTURES: prints what pycocotools finds in a COCO file, as JSON."""

import json
import sys
from contextlib import redirect_stdout
from pathlib import Path

from PIL import Image
from pycocotools.coco import COCO
from pycocotools.cocoeval import COCOeval

with redirect_stdout(sys.stderr):
    coco = COCO(sys.argv[1])
    # Its own boxes, as predictions, must score perfectly.
    guesses = [
        {**{key: box[key] for key in ("image_id", "category_id", "bbox")}, "score": 1}
        for box in coco.anns.values()
    ]
    evaluation = COCOeval(coco, coco.loadRes(guesses), "bbox")
    evaluation.evaluate()
    evaluation.accumulate()
    evaluation.summarize()

pictures = {
    image["file_name"]: {
        "size": Image.open(Path(sys.argv[2], image["file_name"])).size,
        "boxes": [
            [coco.cats[box["category_id"]]["name"], *box["bbox"], int(coco.annToMask(box).sum())]
            for box in coco.loadAnns(coco.getAnnIds(imgIds=[image["id"]]))
        ],
    }
    for image in coco.imgs.values()
}
print(json.dumps({"precision": round(evaluation.stats[0], 6), "pictures": pictures}))
