"""The weighted, masked loss, against worked values and Winnow's real exports."""

import json
from math import log

import numpy as np
import pytest
import torch
from recorded import log_softmax, run_winnow

from winnow_coresets.torch import loss, row_losses, weighted_loss

# Two rows of three tokens, over a vocabulary of two.
FIRST = torch.tensor([[1 / 2, 1 / 4, 1 / 8], [1 / 16, 1 / 2, 1 / 2]])
LOGITS = torch.stack([FIRST, 1 - FIRST], dim=2).log()
ZEROS = [[0, 0, 0], [0, 0, 0]]


def test_weights_are_not_divided_away():
    # The losses are 1 and 4 bits.
    assert weighted_loss(LOGITS[:, 0], [0, 0]) == pytest.approx(2.5 * log(2))
    assert weighted_loss(LOGITS[:, 0], [0, 0], [6, 2]) == pytest.approx(7 * log(2))


@pytest.mark.parametrize(
    ("labels", "options", "bits"),
    [
        (ZEROS, {}, (2 + 2) / 2),
        (ZEROS, {"mask": [[0, 1, 1], [1, 0, 0]], "weights": [2, 1]}, (2 * 2.5 + 4) / 2),
        ([[-100, 0, 0], [0, -100, -100]], {"weights": [2, 1], "average": "tokens"}, (10 + 4) / 3),
        # The mask stays with the token that is predicted.
        (ZEROS, {"mask": [[1, 0, 1], [0, 1, 0]], "shift": True}, (2 + 4) / 2),
        (ZEROS, {"mask": [[0, 0, 1], [0, 0, 0]]}, 3),
        (ZEROS, {"mask": ZEROS}, 0),
    ],
)
def test_worked_values(labels, options, bits):
    logits = LOGITS.clone().requires_grad_()
    value = weighted_loss(logits, labels, **options)
    assert value.item() == pytest.approx(bits * log(2))
    value.backward()
    assert logits.grad.isfinite().all()


def test_a_row_in_which_nothing_counts_has_no_loss():
    losses = row_losses(LOGITS, ZEROS, mask=[[0, 1, 1], [0, 0, 0]])
    np.testing.assert_allclose(losses, [2.5 * log(2), np.nan], rtol=1e-6)


def test_gives_pytorchs_gradient():
    logits = torch.randn(3, 5, 7, generator=torch.Generator().manual_seed(0), requires_grad=True)
    labels = torch.arange(15).view(3, 5) % 7
    theirs = torch.nn.functional.cross_entropy(logits[:, :-1].mT, labels[:, 1:])
    ours = weighted_loss(logits, labels, shift=True)
    torch.testing.assert_close(*(torch.autograd.grad(each, logits) for each in (ours, theirs)))


@pytest.mark.parametrize("cut", [0, 3])
def test_never_holds_more_than_a_block_of_the_logits(monkeypatch, cut):
    monkeypatch.setattr(loss, "BLOCK_VALUES", 5_000)
    random = torch.Generator().manual_seed(0)
    logits = torch.randn(4, 23, 1000, generator=random).bfloat16()[:, cut:]
    labels = torch.randint(1000, logits.shape[:2], generator=random)
    sizes = []

    class Watch(torch.overrides.TorchFunctionMode):
        def __torch_function__(self, function, _, args=(), kwargs=None):
            result = function(*args, **(kwargs or {}))
            if isinstance(result, torch.Tensor):
                storage = result.untyped_storage()
                is_view = storage.data_ptr() == logits.untyped_storage().data_ptr()
                sizes.append(0 if is_view else result.numel())
            return result

    with Watch():
        losses = row_losses(logits, labels, shift=True)
    assert max(sizes) == 5_000
    picked = np.take_along_axis(log_softmax(logits.float())[:, :-1], labels[:, 1:, None].numpy(), 2)
    np.testing.assert_allclose(losses, -picked.mean(axis=(1, 2)), rtol=1e-5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"weights": [[1], [1]]}, r"`weights` has the shape \(2, 1\), but must be \(2,\)"),
        ({"mask": [[1, 1], [1, 1]]}, r"`mask` has the shape \(2, 2\), but must be \(2, 3\)"),
        ({"average": "token"}, '"rows" or "tokens"'),
    ],
)
def test_refuses_what_would_be_broadcast_or_ignored(arguments, message):
    with pytest.raises(ValueError, match=message):
        weighted_loss(LOGITS, ZEROS, **arguments)


def test_an_exported_token_mask_picks_the_tokens_that_the_method_chose(tmp_path):
    """Our model is far behind the reference on "hard" alone, so that is what is trained on."""
    words, chances = ["ask", "easy", "hard"], [0.49, 0.5, 0.01]
    rows = [["ask", *np.random.default_rng(row).permutation(words[1:] * 3)] for row in range(20)]
    with open(tmp_path / "rows.jsonl", "w") as data, open(tmp_path / "scores.jsonl", "w") as scores:
        for index, tokens in enumerate(rows):
            print(
                json.dumps({"prompt": f"ask {index}", "completion": " ".join(tokens[1:])}),
                file=data,
            )
            signals = {
                "index": index,
                "tokens": tokens,
                "target": [0] + [1] * 6,
                "logprob": [None] + [log(chances[words.index(word)]) for word in tokens[1:]],
                "ref_logprob": [None] + [log(0.5)] * 6,
            }
            print(json.dumps(signals), file=scores)
    method = ["--method", "tokentune", "--budget", "5", "--signals", "scores.jsonl"]
    run_winnow("select", "rows.jsonl", *method, "-o", "kept.jsonl", cwd=tmp_path)

    kept = [json.loads(line) for line in (tmp_path / "kept.jsonl").read_text().splitlines()]
    labels = torch.tensor([[words.index(word) for word in row["tokens"]] for row in kept])
    logits = torch.tensor(chances).log().expand(5, 7, 3)
    mask = [row["token_mask"] for row in kept]
    assert weighted_loss(logits, labels, mask=mask, shift=True) == pytest.approx(-log(0.01))
