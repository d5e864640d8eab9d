"""The printed LaTeX compiles with amsmath alone, and keeps within the page."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from command import SAMPLES, vecparam


def document() -> str:
    blocks = "\\par\\hrule\n".join(vecparam(*sample, "latex") for sample in SAMPLES)
    preamble = "\\documentclass{article}\n\\usepackage{amsmath}\n"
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
