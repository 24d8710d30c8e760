"""Prints the tokens of each conversation in a JSON list, in the ways that servers spell them.

Which tokens are a response's is taken from the offsets of Hugging Face's `tokenizers`.
"""

import json
import sys
from pathlib import Path

from tokenizers import Tokenizer
from tokenizers.decoders import DecodeStream


def described(tokenizer: Tokenizer, parts: list[str]) -> dict[str, object]:
    """Every second part is a response."""
    text = "".join(parts)
    in_response = [at % 2 == 1 for at, part in enumerate(parts) for _ in part]
    encoding = tokenizer.encode(text)
    stream = DecodeStream(skip_special_tokens=False)
    return {
        "alone": [tokenizer.decode([each], skip_special_tokens=False) for each in encoding.ids],
        "streamed": [stream.step(tokenizer, each) or "" for each in encoding.ids],
        "vocabulary": encoding.tokens,
        "target": [int(any(in_response[start:end])) for start, end in encoding.offsets],
    }


loaded = Tokenizer.from_file(sys.argv[1])
conversations = json.loads(Path(sys.argv[2]).read_text(encoding="utf-8"))
print(json.dumps([described(loaded, parts) for parts in conversations]))
