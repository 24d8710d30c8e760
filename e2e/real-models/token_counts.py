"""Prints how many tokens Hugging Face's `tokenizers` finds in each text of a JSON list."""

import json
import sys
from pathlib import Path

from tokenizers import Tokenizer

tokenizer = Tokenizer.from_file(sys.argv[1])
tokenizer.no_truncation()
tokenizer.no_padding()
texts = json.loads(Path(sys.argv[2]).read_text(encoding="utf-8"))
print(json.dumps([len(tokenizer.encode(text, add_special_tokens=False)) for text in texts]))
