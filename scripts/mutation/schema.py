"""All mutants of a file in one text: each function becomes a switch over the mutated copies of its body."""
import re
import subprocess
from collections.abc import Mapping
from pathlib import Path

from .operators import Mutant
from .source import Region, Source

RUNTIME = Path(__file__).with_name("runtime.c")
# Undefined behaviour traps, and a variable without a value gets the same one on every run.
COMPILE = ["gcc", "-w", "-ftrack-macro-expansion=0",
           "-fsanitize=undefined,bounds-strict", "-fno-sanitize=null,alignment,pointer-overflow",
           "-fsanitize-undefined-trap-on-error", "-ftrivial-auto-var-init=pattern",
           "-DMUTATION_SCHEMA", "-include", str(RUNTIME.with_suffix(".h"))]
# With split products, the host runs the arithmetic that only the smallest processors would.
FIRMWARE = ["-std=c99", "-ffreestanding", "-O0", "-DSGC_SPLIT_PRODUCTS"]
HOST = ["-std=c11", "-D_XOPEN_SOURCE=700", "-D_FILE_OFFSET_BITS=64", "-ffp-contract=off", "-Og"]

Numbered = Mapping[int, Mutant]
Function = tuple[str, str]  # its file and its name


def case_of(source: Source, body: Region, number: int, mutant: Mutant) -> str:
    name = mutant.region.name
    if mutant.region == body:
        code = mutant.applied(source.text, *source.span(body.first, body.last))
    elif mutant.region.is_body:
        return ""
    else:
        value = mutant.applied(source.text, *source.span(mutant.region.first, mutant.region.last))
        code = (f'#pragma push_macro("{name}")\n#undef {name}\n#define {name} {value}\n'
                f'{source.between(body.first, body.last)}\n#pragma pop_macro("{name}")')
    return f'case {number}:\n#line 1 "mutant {number}"\n{code}\nbreak;\n'


def schema(source: Source, mutants: Numbered, functions: list[Function]) -> str:
    """A function counts its calls at its index in `functions`."""
    parts, done = list[str](), 0
    for body in (region for region in source.regions if region.is_body):
        start, end = source.span(body.first, body.last)
        parts += [source.text[done:start], f"{{\nmutation_enter({functions.index((source.name, body.name))});\n",
                  "switch (mutation_chosen) {\n",
                  *(case_of(source, body, *each) for each in mutants.items() if each[1].file == source.name),
                  f'default:\n#line 1 "{source.name}"\n{source.text[start:end]}\n}}\n}}']
        done = end
    return "".join(parts) + source.text[done:]


def compile_schema(source: Source, mutants: Numbered, functions: list[Function], folder: Path,
                   flags: list[str]) -> set[int]:
    """Writes the schema into the folder, and for a C file its object. Gives the mutants that do not compile."""
    path, refused = folder / source.name, set[int]()
    output = ["-c", "-o", str(path.with_suffix(".o"))] if path.suffix == ".c" else ["-fsyntax-only"]
    path.parent.mkdir(parents=True, exist_ok=True)
    while True:
        path.write_text(schema(source, {n: each for n, each in mutants.items() if n not in refused}, functions))
        run = subprocess.run([*COMPILE, f"-I{folder}", *flags, *output, "-xc", path], capture_output=True, text=True)
        if run.returncode == 0:
            return refused
        blamed = set(map(int, re.findall(r"^mutant (\d+):[\d:]+ error", run.stderr, re.M)))
        if blamed <= refused:
            raise RuntimeError(f"{source.name} does not compile:\n{run.stderr}")
        refused |= blamed


def compile_runtime(functions: list[Function], folder: Path) -> None:
    subprocess.run(["gcc", "-O2", "-c", f"-DFUNCTIONS={len(functions)}", RUNTIME, "-o", folder / "runtime.o"],
                   check=True)
