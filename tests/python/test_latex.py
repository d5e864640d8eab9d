"""The printed LaTeX compiles with amsmath alone and keeps within the page, and KaTeX renders it."""

import json
import subprocess
import tempfile
import unittest
from pathlib import Path

from command import SAMPLES, vecparam

# Renders each block that it is given. `strict` makes an error of anything that LaTeX would refuse.
KATEX = """
const katex = require("katex");
for (const block of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
    console.log(katex.renderToString(block, { displayMode: true, strict: "error" }));
}
"""


def document() -> str:
    blocks = "\\par\\hrule\n".join(vecparam(*sample, "latex") for sample in SAMPLES)
    preamble = "\\documentclass{article}\n\\usepackage{amsmath}\n\\allowdisplaybreaks\n"
    return f"{preamble}\\begin{{document}}\n{blocks}\\end{{document}}\n"


class Latex(unittest.TestCase):
    def test_compiles_and_fits(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "samples.tex").write_text(document(), encoding="ascii")
            command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "samples.tex"]
            result = subprocess.run(
                command, cwd=folder, capture_output=True, text=True, check=False
            )
        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertNotIn("Overfull", result.stdout)

    def test_katex_renders(self) -> None:
        blocks = json.dumps([vecparam(*sample, "latex") for sample in SAMPLES])
        result = subprocess.run(
            ["node", "-e", KATEX], input=blocks, capture_output=True, encoding="utf-8", check=False
        )
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(result.stdout.count('class="katex-display"'), len(SAMPLES))
