"""Read GSEA's class file, which gives the samples' labels in order and does not name them."""

import re

from nfcce.io.tables.input_file import InputFile

LABEL = "a GSEA class file"


def recognises(file: InputFile) -> bool:
    return bool(re.match(r"(?i)\s*(#\s*numeric\s*\n|\d+[ \t]+\d+[ \t]+1\s*\n#)", file.head))


def read_columns(file: InputFile, count: int) -> list[tuple[str, list[str]]]:
    """Return the name and cells of each trait, which must have a label for all `count` samples."""
    file.takes_options(LABEL, delimiter=["space", "tab"])
    first, *lines = (line for _, line in file.lines())
    columns = _profiles(lines) if first.startswith("#") else [_classes(file, first, lines)]
    for _, cells in columns:
        if len(cells) != count:
            raise file.error(
                f"there are {len(cells):,} labels for {count:,} samples. A class file goes by "
                "order, so it needs one for each. Or give a table with the samples' names."
            )
    return columns


def _profiles(lines: list[str]) -> list[tuple[str, list[str]]]:
    """Parse the numeric form: a #name line for each trait, then its values."""
    profiles: list[tuple[str, list[str]]] = []
    for line in lines:
        if line.startswith("#") or not profiles:
            profiles.append((line.lstrip("#").strip(), []))
        else:
            profiles[-1][1].extend(line.split())
    return [("class", profiles[0][1])] if len(profiles) == 1 else profiles


def _classes(file: InputFile, sizes: str, lines: list[str]) -> tuple[str, list[str]]:
    """Parse the categorical form, whose labels are class names, their numbers or other tokens."""
    names, labels = lines[0].lstrip("#").split(), " ".join(lines[1:]).split()
    used, promised = list(dict.fromkeys(labels)), sizes.split()[0]
    if promised.lstrip("0") != str(len(labels)):
        raise file.error(f"the first line promises {promised} labels, not {len(labels)}.")
    numbered = {str(number): name for number, name in enumerate(names)}
    if set(used) <= set(names):
        return "class", labels
    if set(used) <= set(numbered):
        if used != sorted(used, key=int):
            file.warn(
                f"label 0 was taken for '{names[0]}', as GenePattern does. GSEA "
                f"gives that name to the first label, {used[0]}. Write the names as the labels."
            )
        return "class", [numbered[label] for label in labels]
    if len(used) != len(names):
        raise file.error(f"{len(names)} classes are named, and {len(used)} are used.")
    named = dict(zip(used, names, strict=True))
    return "class", [named[label] for label in labels]
