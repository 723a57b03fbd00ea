#!/usr/bin/env python3
"""Measures the CPU seconds that a pattern adds to the build of an outside crate.

    benches/build_time.py [WORD ...]    only the cases whose name has one of the words
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RUNS = 3
PROFILES = ("dev", "release")
INPUT = "let xs: Vec<u32> = std::env::args().map(|word| word.len() as u32).collect();"


def program(expression: str, items: str = "") -> str:
    head = "#![allow(unused)]\nuse matcher_runtime::prelude::*;"
    return f'{head}\n{items}\nfn main() {{ {INPUT} println!("{{:?}}", {expression}); }}\n'


def search(macro: str, arms: str) -> str:
    consumer = ".collect::<Vec<u32>>()" if macro == "match_all" else ""
    return program(f"{macro}!(&xs as Multiset(Eql) {{ {arms} }}){consumer}")


def cases() -> dict[str, str]:
    hand = "&std::array::from_fn(|at| (xs[at] as u8, xs[at + 5] as u8))"
    source = json.dumps(str(ROOT / "examples/poker/hand.rs"))
    found = {"poker classifier": program(f"hand::classify({hand})", f"#[path = {source}] mod hand;")}
    for macro in ("match_first", "match_all"):
        for count in (14, 64):
            values = ", ".join(f"#(x + {n})" for n in range(1, count))
            found[f"{count} elements, `{macro}!`"] = search(macro, f"[x, {values}, ..] => *x")
        for count in (50, 100, 200):
            arms = "\n".join(f"[x, #(x + {100 + n}), 7, ..] => x + {n}," for n in range(count))
            found[f"{count} arms, `{macro}!`"] = search(macro, arms)
    arms = "\n".join(f"[x, #(x + xs[0] + {100 + n}), 7, ..] => x + {n}," for n in range(200))
    found["200 arms that use a variable from outside"] = search("match_all", arms)
    variants = "".join(f"V{n}(u32, Box<Expr>, Vec<Expr>), " for n in range(100))
    found["a derive on 100 variants"] = program("xs", f"#[derive(Matcher)] enum Expr {{ {variants} }}")
    tree = "".join(f"V{n}(Rc<Tree>, Rc<Tree>), " for n in range(20))
    derived = f"use std::rc::Rc; #[derive(Clone, Matcher)] enum Tree {{ Num(u32), {tree} }}"
    rules = "".join(f"v{n % 20}(v{n // 20}(num({n}), x), y) => v{n // 20}(x, y), " for n in range(200))
    normal = f"Rules::normalize(&rules!(TreeMatcher {{ {rules} }}), Tree::Num(xs[0]), 9).is_ok()"
    found["200 rules, with their derive"] = program(normal, f"use matcher_runtime::{{Rules, rules}}; {derived}")
    return found


def build(crate: Path, profile: str) -> float:
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    environment = os.environ | {"CARGO_INCREMENTAL": "0", "CARGO_TARGET_DIR": str(crate / "target")}
    subprocess.run(["cargo", "build", "-q", "--profile", profile], cwd=crate, env=environment, check=True)
    return used() - before


def best(crate: Path, source: str, profile: str) -> float:
    def once() -> float:
        (crate / "src/main.rs").write_text(source)
        return build(crate, profile)

    return min(once() for _ in range(RUNS))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        crate = Path(folder)
        (crate / "src").mkdir()
        runtime = json.dumps(str(ROOT / "matcher-runtime"))
        (crate / "Cargo.toml").write_text(
            '[package]\nname = "outside"\nedition = "2024"\n[workspace]\n'
            f"[dependencies]\nmatcher-runtime = {{ path = {runtime} }}\n"
        )
        empty = program("xs")
        (crate / "src/main.rs").write_text(empty)
        clean = [f"{build(crate, profile):.1f}" for profile in PROFILES]
        print("| Build | Debug | Release |\n|---|--:|--:|")
        print(f"| both crates and their dependencies, clean | {' | '.join(clean)} |", flush=True)
        base = {profile: best(crate, empty, profile) for profile in PROFILES}
        for name, source in cases().items():
            if any(word in name for word in sys.argv[1:] or [""]):
                added = [f"{best(crate, source, profile) - base[profile]:.2f}" for profile in PROFILES]
                print(f"| {name} | {' | '.join(added)} |", flush=True)


if __name__ == "__main__":
    main()
