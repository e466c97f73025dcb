"""Write every figure of the manual."""

from . import FOLDER, figures

for name, text in figures().items():
    (FOLDER / name).write_bytes(text.encode("utf-8"))
