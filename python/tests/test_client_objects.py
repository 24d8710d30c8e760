"""The object view of a detection dataset."""

from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pytest
from PIL import Image

import winnow_coresets as winnow

COLOURS = {"red": (210, 50, 40), "green": (40, 170, 70)}
PICTURES = 30
WRONG = (7, 1)


def write_yolo(folder):
    """Each picture has a red and a green patch, and one of the green ones is labelled red."""
    random = np.random.default_rng(0)
    for part in ("images", "labels"):
        (folder / part / "train").mkdir(parents=True)
    (folder / "data.yaml").write_text("train: images/train\nnames: [red, green]\n")
    for row in range(PICTURES):
        pixels, lines = random.integers(90, 130, (32, 64, 3), dtype=np.uint8), []
        for box, colour in enumerate(COLOURS.values()):
            pixels[8:24, 32 * box + 8 : 32 * box + 24] = colour + random.integers(-20, 20, 3)
            lines.append(f"{0 if (row, box) == WRONG else box} {0.25 + box / 2} 0.5 0.25 0.5\n")
        Image.fromarray(pixels).save(folder / "images" / "train" / f"{row:02}.png")
        (folder / "labels" / "train" / f"{row:02}.txt").write_text("".join(lines))


@pytest.mark.filterwarnings("ignore::winnow_coresets.WinnowWarning")
def test_boxes_are_checked_and_edited_as_rows_and_exported_with_their_pictures(tmp_path):
    write_yolo(tmp_path / "patches")
    with winnow.open(tmp_path / "patches", threads=1) as data:
        objects = data.objects()
        assert repr(objects) == "60 boxes in 30 pictures, 2 classes."
        wrong = objects.audit().query("issue == 'label'")
        assert wrong[["picture", "box", "suggestion"]].to_numpy().tolist() == [[*WRONG, "green"]]

        objects.relabel(wrong["row"], wrong["suggestion"])
        objects.drop([0])
        objects.drop([2])
        data.undo()
        assert objects.edits[["picture", "box", "state"]].to_numpy().tolist() == [
            [0, 0, "dropped"],
            [*WRONG, "relabelled"],
        ]
        assert objects.frame["label"].tolist() == ["red", "green"] * PICTURES
        assert data.edits["row"].tolist() == [0, WRONG[0]]
        with pytest.raises(winnow.UsageError, match="whole pictures"):
            objects.export_labels(tmp_path / "labels.csv")

        data.clean().export(f"{tmp_path}/out.zip")
    with ZipFile(tmp_path / "out.zip") as written:
        lines = {Path(name).name: written.read(name).splitlines() for name in written.namelist()}
    assert [[line[:1] for line in lines[name]] for name in ("00.txt", "07.txt")] == [
        [b"1"],
        [b"0", b"1"],
    ]
