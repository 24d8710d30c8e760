"""networks.py NAME ARGUMENTS: trains and checks dense networks in PyTorch."""

import json
import struct
import sys
from pathlib import Path

import numpy as np
import torch
from sets import load_fashion
from torch import nn

TYPES = {"F32": "<f4", "I64": "<i8"}


def save_file(state, path):
    """Debian has no package of safetensors."""
    header, content = {}, b""
    for name, tensor in state.items():
        values = tensor.numpy().tobytes()
        dtype = "F32" if tensor.is_floating_point() else "I64"
        offsets = [len(content), len(content) + len(values)]
        header[name] = {"dtype": dtype, "shape": list(tensor.shape), "data_offsets": offsets}
        content += values
    text = json.dumps(header).encode()
    Path(path).write_bytes(struct.pack("<Q", len(text)) + text + content)


def load_file(path):
    content = Path(path).read_bytes()
    start = 8 + struct.unpack("<Q", content[:8])[0]
    header, state = json.loads(content[8:start]), {}
    header.pop("__metadata__", None)
    for name, entry in header.items():
        first, end = (start + offset for offset in entry["data_offsets"])
        values = np.frombuffer(content[first:end], TYPES[entry["dtype"]])
        state[name] = torch.tensor(values.reshape(entry["shape"]))
    return state


def mlp(widths):
    modules = [
        each
        for pair in zip(widths, widths[1:], strict=False)
        for each in (nn.Linear(*pair), nn.ReLU())
    ]
    return nn.Sequential(*modules[:-1])


def trained(widths, x, y, epochs):
    torch.manual_seed(0)
    model = mlp(widths)
    optimiser = torch.optim.Adam(model.parameters(), 0.001)
    x, y = torch.tensor(x).flatten(1) / 255, torch.tensor(y)
    for _ in range(int(epochs)):
        for batch in torch.randperm(len(x)).split(300):
            optimiser.zero_grad()
            nn.functional.cross_entropy(model(x[batch]), y[batch]).backward()
            optimiser.step()
    return model.state_dict()


def fashion(folder, epochs):
    """Pixels as .npy, and a 784-300-100-10 network trained on pixels / 255 as the paper trains."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    (x, y), (x_test, y_test) = load_fashion("train"), load_fashion("t10k")
    for name, values in {"x": x, "y0": y, "x_test": x_test, "y_test": y_test}.items():
        np.save(folder / f"{name}.npy", values)
    save_file(trained([784, 300, 100, 10], x, y, epochs), folder / "dense.safetensors")
    return {}


def wide(folder, epochs):
    """A 784-500-500-500-10 network, on the pixels that `fashion` has written."""
    x, y = (np.load(f"{folder}/{name}.npy") for name in ("x", "y0"))
    save_file(trained([784, 500, 500, 500, 10], x, y, epochs), f"{folder}/wide.safetensors")
    return {}


def judge(path, folder, scale, widths):
    """What PyTorch makes of an exported network, on the folder's test split."""
    model = mlp([int(width) for width in widths.split("-")])
    model.load_state_dict(load_file(path))
    x, y = (torch.tensor(np.load(f"{folder}/{name}_test.npy")) for name in "xy")
    right = model(x.flatten(1).float() * float(scale)).argmax(1) == y
    kept = sum(int(layer.weight.count_nonzero()) for layer in model[::2])
    return {"accuracy": 100 * right.double().mean().item(), "kept": kept}


if __name__ == "__main__":
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
