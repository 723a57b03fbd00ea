#!/usr/bin/env python3
"""Simplifies the same terms here, in Maude and in MatchPy, and compares times and normal forms.

The rules cancel `x + -x` and collect `x^m * x^n`. Only rewriting is timed, not start-up or parsing.
"""

import importlib.util
import json
import random
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RUNS = 3
# On larger terms with products, MatchPy takes minutes.
MATCHPY_LIMIT = 300

# A head and its arguments, such as ["pow", ["var", 3], 2].
Term = list[Any]
Timed = tuple[float, Term]


def shuffled(head: str, operands: list[Term], rng: random.Random) -> Term:
    return [head, *rng.sample(operands, len(operands))]


def long_sum(size: int, rng: random.Random) -> Term:
    """Four in five operands cancel. Half of the others are negated."""
    pairs = size * 2 // 5
    plain: list[Term] = [["var", n] for n in range(size - pairs)]
    negated: list[Term] = [["neg", x] for x in plain[:pairs]]
    others = [["neg", x] if n % 2 else x for n, x in enumerate(plain[pairs:])]
    return shuffled("add", plain[:pairs] + negated + others, rng)


def long_product(size: int, rng: random.Random) -> Term:
    """Each base comes four times on average."""
    return ["mul", *(["pow", ["var", rng.randrange(size // 4)], 1] for _ in range(size))]


def sum_of_products(size: int, rng: random.Random) -> Term:
    """The long sum, with a product of eight factors in a fresh order for each variable."""

    def product(x: Term) -> Term:
        if x[0] == "neg":
            return ["neg", product(x[1])]
        return shuffled("mul", [["pow", ["var", x[1] + n // 2], 1] for n in range(8)], rng)

    return ["add", *map(product, long_sum(size, rng)[1:])]


def canonical(term: Term | int) -> str:
    if isinstance(term, int):
        return str(term)
    parts = [canonical(part) for part in term[1:]]
    return f"{term[0]}({', '.join(sorted(parts) if term[0] in ('add', 'mul') else parts)})"


def ours(term: Term) -> Timed:
    command = ["cargo", "bench", "-q", "--bench", "simplify"]
    done = subprocess.run(command, cwd=ROOT, input=json.dumps(term), text=True, stdout=subprocess.PIPE, check=True)
    seconds, normal = json.loads(done.stdout)
    return seconds, normal


MAUDE_MODULE = """
fmod SIMPLIFY is
  protecting NAT .
  sort E .
  op zero : -> E .
  op var : Nat -> E .
  op neg : E -> E .
  op pow : E Nat -> E .
  ops add mul : E E -> E [assoc comm] .
  vars X R : E .
  vars M N : Nat .
  eq add(X, neg(X), R) = R .
  eq add(X, neg(X)) = zero .
  eq mul(pow(X, M), pow(X, N)) = pow(X, M + N) .
endfm
"""


def maude(term: Term) -> Timed:
    def written(part: Term | int) -> str:
        return str(part) if isinstance(part, int) else f"{part[0]}({', '.join(map(written, part[1:]))})"

    script = f"{MAUDE_MODULE}set show command off .\nreduce {written(term)} .\nquit\n"
    command = ["maude", "-no-banner", "-no-wrap", "-no-ansi-color", "-batch"]
    output = subprocess.run(command, input=script, text=True, stdout=subprocess.PIPE, check=True).stdout
    found = re.search(r"\((\d+)ms real\).*\nresult E: (.*)", output)
    if not found:
        sys.exit(f"unexpected output from Maude: {output[:200]}")
    return int(found[1]) / 1000, json.loads(re.sub(r"(\w+)\(", r'["\1", ', found[2]).replace(")", "]"))


def matchpy(term: Term) -> Timed:
    from matchpy import (
        Arity,
        Operation,
        Pattern,
        ReplacementRule,
        Symbol,
        Wildcard,
        replace_all,
    )

    # The terms stay flat. With `associative`, `x` would range over every subset of the operands.
    laws = {"commutative": True, "one_identity": True}
    heads = {name: Operation.new(name, Arity.variadic, **laws) for name in ("add", "mul")}
    heads |= {"neg": Operation.new("neg", Arity.unary), "pow": Operation.new("pow", Arity.binary)}
    add, mul, neg, power = heads.values()

    def build(part: Term | int) -> Any:
        if isinstance(part, int):
            return Symbol(str(part))
        return Symbol(f"v{part[1]}") if part[0] == "var" else heads[part[0]](*map(build, part[1:]))

    def read(node: Any) -> Any:
        if isinstance(node, Symbol):
            return ["var", int(node.name[1:])] if node.name[0] == "v" else int(node.name)
        return [node.name, *map(read, node.operands)]

    def collect(x: Any, m: Any, n: Any, rest: Any) -> Any:
        return mul(power(x, Symbol(str(int(m.name) + int(n.name)))), *rest)

    x, m, n, rest = Wildcard.dot("x"), Wildcard.dot("m"), Wildcard.dot("n"), Wildcard.star("rest")
    rules = [
        ReplacementRule(Pattern(mul(power(x, m), power(x, n), rest)), collect),
        ReplacementRule(Pattern(add(neg(x), x, rest)), lambda x, rest: add(*rest)),
    ]
    subject, start = build(term), time.perf_counter()
    normal = replace_all(subject, rules)
    return time.perf_counter() - start, read(normal)


def main() -> None:
    peers: dict[str, Callable[[Term], Timed]] = {}
    for name, driver, is_installed, hint in (
        ("Maude", maude, shutil.which("maude"), "apt-get install maude"),
        ("MatchPy", matchpy, importlib.util.find_spec("matchpy"), "pip install matchpy"),
    ):
        if is_installed:
            peers[name] = driver
        else:
            print(f"{name} is not installed, so it is left out ({hint}).")

    print(" | ".join(["| Term", "Operands", "Here", *peers]) + " |\n|---|" + "--:|" * (2 + len(peers)))
    for name, make in (("sum", long_sum), ("product", long_product), ("sum of products", sum_of_products)):
        for size in (300, 1000):
            term = make(size, random.Random(size))
            seconds, normal = min(ours(term) for _ in range(RUNS))
            cells = [name, str(size), f"{seconds * 1000:.2f} ms"]
            for peer, run in peers.items():
                if run is matchpy and make is not long_sum and size > MATCHPY_LIMIT:
                    cells.append("not run")
                    continue
                theirs, form = min(run(term) for _ in range(1 if run is matchpy else RUNS))
                if canonical(form) != canonical(normal):
                    sys.exit(f"{peer} reaches another normal form on the {name} of {size}")
                cells.append(f"{theirs * 1000:,.0f} ms ({theirs / seconds:,.1f}×)" if theirs else "under 1 ms")
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
