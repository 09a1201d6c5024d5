"""The code blocks of the pages on installing and on CI, and the recipes of the example repository."""
import re
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples/firmware_repository"
WORKFLOW = (EXAMPLE / ".github/workflows/verify.yml").read_text()
STEPS = yaml.safe_load(WORKFLOW)["jobs"]["verify"]["steps"]
GITLAB = yaml.safe_load((EXAMPLE / ".gitlab-ci.yml").read_text())["verify"]


def read_blocks():
    for page in "install.md", "ci.md":
        for section in (ROOT / "docs" / page).read_text().split("\n## "):
            for language, text in re.findall(r"^```(\w*)\n(.*?)^```$", section, re.M | re.S):
                yield (section.partition("\n")[0], language), text


# test_numpy_recipe.py runs the blocks of that section, which need no package.
UNUSED = [each for each in read_blocks() if each[0][0] != "From NumPy"]


def block(heading, language):
    """The first block of that language under the heading."""
    found = next(each for each in read_blocks() if each[0] == (heading, language))
    if found in UNUSED:
        UNUSED.remove(found)
    return found[1]


def step(name):
    return next(each for each in STEPS if each.get("name") == name)
