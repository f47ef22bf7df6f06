"""Holds the engine to the order of layers in docs/architecture.md, and keeps the program's options out of it."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAYERS = re.findall(r"^\| `engine/(\w+)` \|", (ROOT / "docs/architecture.md").read_text(encoding="utf-8"), re.MULTILINE)
SOURCES = {
    path.relative_to(ROOT / "engine"): path.read_text(encoding="utf-8") for path in ROOT.glob("engine/*/**/*.?pp")
}


class Layers(unittest.TestCase):
    def test_every_folder_is_in_the_table(self):
        self.assertEqual({path.parts[0] for path in SOURCES}, {"include", *LAYERS})

    def test_no_layer_includes_a_later_one(self):
        for path, text in SOURCES.items():
            earlier = [] if path.parts[0] == "include" else LAYERS[: LAYERS.index(path.parts[0]) + 1]
            self.assertLessEqual(set(re.findall(r'#include "(\w+)/', text)), {"rainbow", *earlier}, path)

    def test_no_message_names_an_option(self):
        named = {
            option
            for text in SOURCES.values()
            for literal in re.findall(r'"((?:[^"\\\n]|\\.)*)"', text)
            for option in re.findall(r"(?<![\w!<-])--[a-z][a-z-]+", literal)
        }
        # One is how the engine starts its worker, and the other is in a comment of each proof file.
        self.assertEqual(named, {"--as-worker", "--to"})


if __name__ == "__main__":
    unittest.main()
