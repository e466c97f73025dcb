"""Opens a page in Chromium, without a window."""

import html
import json
import os
import re
import subprocess

from tests.support import tool

FLAGS = (
    "--headless --disable-gpu --no-first-run --disable-background-networking --disable-sync "
    "--disable-component-update --disable-quic --virtual-time-budget=10000 --dump-dom"
)


def facts_from_browser(body, folder):
    """The JSON that the scripts of this HTML leave in the document's title."""
    page = folder / "page.html"
    page.write_text(f'<!doctype html><meta charset="utf-8">{body}', encoding="utf-8")
    command = [tool("chromium"), *FLAGS.split(), f"--user-data-dir={folder / 'profile'}"]
    if os.geteuid() == 0:
        command.append("--no-sandbox")
    done = subprocess.run([*command, page.as_uri()], capture_output=True, timeout=120)
    return json.loads(html.unescape(re.search("<title>(.*?)</title>", done.stdout.decode())[1]))
